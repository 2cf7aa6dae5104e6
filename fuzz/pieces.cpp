#include <utility>

#include "percuss/output/frame_names.hpp"
#include "percuss/output/report/frame_file.hpp"
#include "target.hpp"

/// The input is a .pvtu file and its pieces, end to end.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace percuss;
  const std::string_view all(reinterpret_cast<const char*>(data), size);
  std::size_t end = std::min(all.find("<?xml", 1), size);
  if (all.substr(0, end).find("..") != std::string_view::npos) return 0;
  return fuzz("frame.pvtu", data, end, [&](const std::filesystem::path& file) {
    for (int rank = 0; rank < 3; ++rank) {
      const std::size_t start = std::exchange(end, std::min(all.find("<?xml", end + 1), size));
      write_file(file.parent_path() / std::filesystem::path(piece_name(0, rank)).filename(),
                 all.substr(start, end - start));
    }
    const FrameFile frame(file);
    const Mesh mesh = frame.mesh();
    frame.field("displacement", mesh.node_count());
    frame.field("von_mises", mesh.cell_count());
  });
}
