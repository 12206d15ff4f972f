#include "cubical/cube_action.hpp"

#include <algorithm>
#include <numeric>

namespace dhom::detail::cubical {

/// A symmetry is an earlier one, followed by the turn that brings one face to the front.
struct CubeAction::Turning {
  std::vector<unsigned> faces;  ///< which face of a cube has come to each place
  std::size_t earlier = 0;
  unsigned turn = 0;
};

auto CubeAction::list_symmetries(unsigned face_count) -> std::vector<Turning> {
  std::vector<Turning> group = {{std::vector<unsigned>(face_count)}};
  std::iota(group[0].faces.begin(), group[0].faces.end(), 0);
  for (std::size_t earlier = 0; earlier < group.size(); ++earlier) {
    for (unsigned turn = 0; turn < face_count; ++turn) {
      const std::vector<unsigned>& before = group[earlier].faces;
      std::vector<unsigned> faces;
      for (unsigned place = 0; place < face_count; ++place) {
        if (place / 2 != turn / 2) faces.push_back(before[place]);
      }
      faces.insert(faces.end(), {before[turn], before[turn ^ 1U]});
      if (std::ranges::find(group, faces, &Turning::faces) == group.end()) group.push_back({faces, earlier, turn});
    }
  }
  return group;
}

CubeAction::CubeAction(Cluster& cluster, const SingularCubes& table) {
  const std::vector<Turning> group = list_symmetries(table.face_count());
  order_ = static_cast<std::uint32_t>(group.size());
  parities_.resize(order_);
  quotients_.resize(std::size_t{order_} * order_);
  for (std::uint32_t g = 0; g < order_; ++g) {
    if (g > 0) parities_[g] = parities_[group[g].earlier] ^ (is_odd_turn(group[g].turn, table.degree()) ? 1 : 0);
    for (std::uint32_t h = 0; h < order_; ++h) {
      std::vector<unsigned> faces = group[h].faces;
      for (unsigned& face : faces) face = group[g].faces[face];
      const auto product = static_cast<std::size_t>(std::ranges::find(group, faces, &Turning::faces) - group.begin());
      quotients_[product * order_ + h] = static_cast<std::uint8_t>(g);
    }
  }
  if (cluster.is_root()) find_orbits(cluster.context(), table, group);
  share_from_root(cluster, images_, places_, stabilisers_);
}

void CubeAction::find_orbits(Context& context, const SingularCubes& table, const std::vector<Turning>& group) {
  places_ = HostArray(std::vector<Place>(table.size(), {0, order_}));
  std::vector<Cube> images;
  std::vector<std::uint64_t> stabilisers;
  for (Cube first = 0; first < table.size(); ++first) {
    if (first % 65536 == 0) context.poll();
    if (places_[first].symmetry != order_) continue;
    const std::size_t start = images.size();
    std::uint64_t stabiliser = 0;
    for (std::uint32_t g = 0; g < order_; ++g) {
      const Cube image = g == 0 ? first : table.turned(images[start + group[g].earlier], group[g].turn);
      images.push_back(image);
      if (places_[image].symmetry == order_) places_[image] = {static_cast<std::uint32_t>(stabilisers.size()), g};
      if (image == first) stabiliser |= std::uint64_t{1} << g;
    }
    stabilisers.push_back(stabiliser);
  }
  images_ = HostArray(std::move(images));
  stabilisers_ = HostArray(std::move(stabilisers));
}

}  // namespace dhom::detail::cubical
