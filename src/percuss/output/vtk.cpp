#include "percuss/output/vtk.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstring>

#include "percuss/mesh/locality.hpp"
#include "percuss/output/file.hpp"
#include "percuss/output/xml.hpp"

namespace percuss {
namespace {

/// VTK's cell type, and for each of its nodes the position in Gmsh's order.
struct VtkCell {
  std::uint8_t type;
  int size;
  std::uint8_t order[27];
};

const VtkCell& vtk_cell(Shape shape) {
  static constexpr VtkCell table[shape_count] = {
      {1, 1, {0}},
      {3, 2, {0, 1}},
      {21, 3, {0, 1, 2}},
      {5, 3, {0, 1, 2}},
      {22, 6, {0, 1, 2, 3, 4, 5}},
      {9, 4, {0, 1, 2, 3}},
      {23, 8, {0, 1, 2, 3, 4, 5, 6, 7}},
      {28, 9, {0, 1, 2, 3, 4, 5, 6, 7, 8}},
      {10, 4, {0, 1, 2, 3}},
      {24, 10, {0, 1, 2, 3, 4, 5, 6, 7, 9, 8}},
      {14, 5, {0, 1, 2, 3, 4}},
      {27, 13, {0, 1, 2, 3, 4, 5, 8, 10, 6, 7, 9, 11, 12}},
      {27, 13, {0, 1, 2, 3, 4, 5, 8, 10, 6, 7, 9, 11, 12}},  // VTK has no pyramid of 14 nodes
      {13, 6, {0, 2, 1, 3, 5, 4}},                           // its base faces outward
      {26, 15, {0, 2, 1, 3, 5, 4, 7, 9, 6, 13, 14, 12, 8, 11, 10}},
      {32, 18, {0, 2, 1, 3, 5, 4, 7, 9, 6, 13, 14, 12, 8, 11, 10, 16, 17, 15}},
      {12, 8, {0, 1, 2, 3, 4, 5, 6, 7}},
      {25, 20, {0, 1, 2, 3, 4, 5, 6, 7, 8, 11, 13, 9, 16, 18, 19, 17, 10, 12, 14, 15}},
      {29, 27, {0,  1,  2,  3,  4,  5,  6,  7,  8,  11, 13, 9,  16, 18,
                19, 17, 10, 12, 14, 15, 22, 23, 21, 24, 20, 25, 26}}};
  return table[static_cast<int>(shape)];
}

/// Gathers single values into large writes.
class BinaryStream {
 public:
  explicit BinaryStream(AtomicFile& file) : file_(file), buffer_(1 << 18) {}

  template <class T>
  void put(T value) {
    if (size_ + sizeof value > buffer_.size()) flush();
    std::memcpy(buffer_.data() + size_, &value, sizeof value);
    size_ += sizeof value;
  }

  template <class T>
  void put_all(const std::vector<T>& values) {
    flush();
    file_.write({reinterpret_cast<const char*>(values.data()), values.size() * sizeof(T)});
  }

  void flush() {
    file_.write({buffer_.data(), size_});
    size_ = 0;
  }

 private:
  AtomicFile& file_;
  std::vector<char> buffer_;
  std::size_t size_ = 0;
};

/// The XML of a file and, to be run after it is written, the code that streams each array.
class Document {
 public:
  using Writer = std::function<void(BinaryStream&)>;

  void add_text(std::string_view xml) { xml_ += xml; }

  void add_array(std::string_view type, std::string_view name, std::uint64_t bytes, Writer writer,
                 std::string_view attributes = "") {
    xml_ +=
        fmt::format("<DataArray type=\"{}\" Name=\"{}\"{} format=\"appended\" offset=\"{}\"/>\n",
                    type, xml_text(name), attributes, offset_);
    offset_ += sizeof bytes + bytes;
    arrays_.emplace_back(bytes, std::move(writer));
  }

  void write(const std::filesystem::path& path) const {
    AtomicFile file(path);
    file.write(
        fmt::format("<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" "
                    "byte_order=\"{}Endian\" header_type=\"UInt64\">\n<UnstructuredGrid>\n"
                    "{}</UnstructuredGrid>\n<AppendedData encoding=\"raw\">\n_",
                    std::endian::native == std::endian::big ? "Big" : "Little", xml_));
    BinaryStream stream(file);
    for (const auto& [bytes, writer] : arrays_) {
      stream.put(bytes);
      writer(stream);
    }
    stream.flush();
    file.write("\n</AppendedData>\n</VTKFile>\n");
    file.commit();
  }

 private:
  std::string xml_;
  std::uint64_t offset_ = 0;
  std::vector<std::pair<std::uint64_t, Writer>> arrays_;
};

/// What a frame shows: cells, then one vertex for each node that is in none of them.
struct Piece {
  const Mesh& mesh;
  NumberedOrder points;
  std::span<const Index> cells;
  std::vector<Index> vertices;
  const Placement* placement;

  std::size_t size() const { return cells.size() + vertices.size(); }

  template <class T>
  void put_points(BinaryStream& out, const std::vector<T>& by_node) const {
    if (points.is_plain()) return out.put_all(by_node);
    const std::size_t width = by_node.size() / mesh.positions.size();
    for (Index point = 0; point < mesh.node_count(); ++point) {
      for (std::size_t i = 0; i < width; ++i) out.put(by_node[points.node(point) * width + i]);
    }
  }
};

std::vector<Index> nodes_outside(const Mesh& mesh, std::span<const Index> cells) {
  std::vector<char> used(mesh.positions.size());
  for (const Index cell : cells) {
    for (const Index node : mesh.nodes_of(cell)) used[node] = 1;
  }
  std::vector<Index> nodes;
  for (Index node = 0; node < mesh.node_count(); ++node) {
    if (used[node] == 0) nodes.push_back(node);
  }
  return nodes;
}

void add_points(Document& document, const Piece& piece, std::span<const double> displacement) {
  const Mesh& mesh = piece.mesh;
  const auto write = [&mesh, &piece, displacement](BinaryStream& out) {
    for (Index point = 0; point < mesh.node_count(); ++point) {
      const std::size_t node = piece.points.node(point);
      for (int a = 0; a < 3; ++a) {
        out.put(mesh.positions[node][a] + (displacement.empty() ? 0 : displacement[3 * node + a]));
      }
    }
  };
  document.add_text("<Points>\n");
  document.add_array("Float64", "Points", 24 * mesh.positions.size(), write,
                     " NumberOfComponents=\"3\"");
  document.add_text("</Points>\n");
}

void add_cells(Document& document, const Piece& piece) {
  std::size_t corners = piece.vertices.size();
  for (const Index cell : piece.cells) corners += vtk_cell(piece.mesh.shapes[cell]).size;

  document.add_text("<Cells>\n");
  document.add_array("Int32", "connectivity", 4 * corners, [&piece](BinaryStream& out) {
    for (const Index cell : piece.cells) {
      const VtkCell& vtk = vtk_cell(piece.mesh.shapes[cell]);
      const std::span<const Index> nodes = piece.mesh.nodes_of(cell);
      for (int i = 0; i < vtk.size; ++i) out.put(piece.points.place(nodes[vtk.order[i]]));
    }
    for (const Index node : piece.vertices) out.put(piece.points.place(node));
  });
  document.add_array("Int32", "offsets", 4 * piece.size(), [&piece](BinaryStream& out) {
    Index end = 0;
    for (const Index cell : piece.cells) out.put(end += vtk_cell(piece.mesh.shapes[cell]).size);
    for (std::size_t i = 0; i < piece.vertices.size(); ++i) out.put(++end);
  });
  document.add_array("UInt8", "types", piece.size(), [&piece](BinaryStream& out) {
    for (const Index cell : piece.cells) out.put(vtk_cell(piece.mesh.shapes[cell]).type);
    for (std::size_t i = 0; i < piece.vertices.size(); ++i) out.put(vtk_cell(Shape::point1).type);
  });
  document.add_text("</Cells>\n");
}

void add_obstacles(Document& document, std::span<const double> displacements) {
  const auto write = [displacements](BinaryStream& out) {
    for (const double value : displacements) out.put(value);
  };
  document.add_text("<FieldData>\n");
  document.add_array(
      "Float64", "obstacle_displacement", 8 * displacements.size(), write,
      fmt::format(R"( NumberOfComponents="3" NumberOfTuples="{}")", displacements.size() / 3));
  document.add_text("</FieldData>\n");
}

std::size_t width_of(const Field& field) {
  return std::max<std::size_t>(field.components.size(), 1);
}

std::string attributes_of(const Field& field) {
  std::string text = fmt::format(" NumberOfComponents=\"{}\"", width_of(field));
  for (std::size_t i = 0; i < field.components.size(); ++i) {
    text += fmt::format(" ComponentName{}=\"{}\"", i, xml_text(field.components[i]));
  }
  return text;
}

std::vector<double> values_of(const Field& field, std::size_t items) {
  std::vector<double> values(items * width_of(field));
  field.fill(values);
  return values;
}

void add_node_data(Document& document, const Piece& piece, const std::vector<Field>& fields) {
  const std::size_t size = piece.mesh.positions.size();
  document.add_text("<PointData>\n");
  document.add_array("Int64", "node", 8 * size, [&piece](BinaryStream& out) {
    piece.put_points(out, piece.mesh.node_numbers);
  });
  if (piece.placement != nullptr) {
    document.add_array("Int32", "whole_point", 4 * size, [&piece](BinaryStream& out) {
      for (Index point = 0; point < piece.mesh.node_count(); ++point)
        out.put(piece.placement->points[piece.points.node(point)]);
    });
  }
  for (const Field& field : fields) {
    const auto write = [&field, &piece, size](BinaryStream& out) {
      piece.put_points(out, values_of(field, size));
    };
    document.add_array("Float64", field.name, 8 * size * width_of(field), write,
                       attributes_of(field));
  }
  document.add_text("</PointData>\n");
}

/// The added vertices have element number zero, and zero in every field.
void add_cell_data(Document& document, const Piece& piece, const std::vector<Field>& fields) {
  document.add_text("<CellData>\n");
  document.add_array("Int64", "element", 8 * piece.size(), [&piece](BinaryStream& out) {
    for (const Index cell : piece.cells) out.put(piece.mesh.cell_numbers[cell]);
    for (std::size_t i = 0; i < piece.vertices.size(); ++i) out.put(Number{0});
  });
  if (piece.placement != nullptr) {
    document.add_array("Int32", "whole_cell", 4 * piece.size(), [&piece](BinaryStream& out) {
      for (const Index cell : piece.placement->cells) out.put(cell);
    });
  }
  for (const Field& field : fields) {
    const std::size_t width = width_of(field);
    const auto write = [&field, &piece, width](BinaryStream& out) {
      const std::vector<double> values = values_of(field, piece.mesh.shapes.size());
      for (const Index cell : piece.cells) {
        for (std::size_t i = 0; i < width; ++i) out.put(values[cell * width + i]);
      }
      for (std::size_t i = 0; i < piece.vertices.size() * width; ++i) out.put(0.0);
    };
    document.add_array("Float64", field.name, 8 * piece.size() * width, write,
                       attributes_of(field));
  }
  document.add_text("</CellData>\n");
}

}  // namespace

void write_vtu(const std::filesystem::path& file, const Mesh& mesh, std::span<const Index> cells,
               std::span<const double> displacement, const std::vector<Field>& node_fields,
               const std::vector<Field>& cell_fields, std::span<const double> obstacles,
               const Placement* placement) {
  const Piece piece{mesh, NumberedOrder(mesh), cells, nodes_outside(mesh, cells), placement};
  Document document;
  if (!obstacles.empty()) add_obstacles(document, obstacles);
  document.add_text(fmt::format("<Piece NumberOfPoints=\"{}\" NumberOfCells=\"{}\">\n",
                                mesh.node_count(), piece.size()));
  add_points(document, piece, displacement);
  add_cells(document, piece);
  add_node_data(document, piece, node_fields);
  add_cell_data(document, piece, cell_fields);
  document.add_text("</Piece>\n");
  document.write(file);
}

void write_pvtu(const std::filesystem::path& file, std::span<const std::string> pieces,
                const std::vector<Field>& node_fields, const std::vector<Field>& cell_fields) {
  const auto declare = [](const char* numbers, const std::vector<Field>& fields) {
    std::string xml = fmt::format("<PDataArray type=\"Int64\" Name=\"{}\"/>\n", numbers);
    for (const Field& field : fields) {
      xml += fmt::format("<PDataArray type=\"Float64\" Name=\"{}\"{}/>\n", xml_text(field.name),
                         attributes_of(field));
    }
    return xml;
  };
  std::string xml = fmt::format(
      "<?xml version=\"1.0\"?>\n<VTKFile type=\"PUnstructuredGrid\" version=\"1.0\">\n"
      "<PUnstructuredGrid GhostLevel=\"0\">\n<PPoints>\n"
      "<PDataArray type=\"Float64\" Name=\"Points\" NumberOfComponents=\"3\"/>\n</PPoints>\n"
      "<PPointData>\n{}</PPointData>\n<PCellData>\n{}</PCellData>\n",
      declare("node", node_fields), declare("element", cell_fields));
  for (const std::string& piece : pieces)
    xml += fmt::format("<Piece Source=\"{}\"/>\n", xml_text(piece));
  write_file(file, xml + "</PUnstructuredGrid>\n</VTKFile>\n");
}

void write_pvd(const std::filesystem::path& file, std::span<const Frame> frames) {
  std::string xml =
      "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"1.0\">\n<Collection>\n";
  for (const Frame& frame : frames) {
    xml += fmt::format("<DataSet timestep=\"{}\" part=\"0\" file=\"{}\"/>\n", frame.time,
                       xml_text(frame.file));
  }
  write_file(file, xml + "</Collection>\n</VTKFile>\n");
}

}  // namespace percuss
