#include "topology/constructions/labels.hpp"

#include <string_view>
#include <unordered_set>

namespace dhom::detail::families {
namespace {

std::string as_part(const std::string& name) {
  return name.find_first_of("*+") == std::string::npos ? name : "(" + name + ")";
}

Names made_distinct(Names names) {
  std::unordered_set<std::string_view> seen(names.size());
  for (std::string& name : names) {
    while (!seen.insert(name).second) name += '\'';
  }
  return names;
}

/// `part_of` gives an object's number at some position, with whatever comes before it.
Names object_names(const std::vector<Object>& objects, const std::function<std::string(Vertex, std::size_t)>& part_of) {
  Names names;
  for (const Object& object : objects) {
    std::string& name = names.emplace_back(object.empty() ? "none" : "");
    for (std::size_t i = 0; i < object.size(); ++i) name += part_of(object[i], i);
  }
  return names;
}

}  // namespace

Names names_of(const Labels& labels, Vertex count) {
  Names names(count);
  for (Vertex v = 0; v < count; ++v) names[v] = labels[v];
  return names;
}

Names pair_names(const Names& left, const Names& right) {
  Names names;
  for (const std::string& a : left) {
    for (const std::string& b : right) names.push_back(as_part(a) + "*" + as_part(b));
  }
  return made_distinct(std::move(names));
}

Names side_names(const Names& left, const Names& right) {
  Names names = pair_names({"L"}, left);
  for (std::string& name : pair_names({"R"}, right)) names.push_back(std::move(name));
  return names;
}

Names layer_names(const Names& names, std::uint64_t layers, const Names& ends) {
  Names all = names;
  for (std::uint64_t layer = 1; layer < layers && !names.empty(); ++layer) {
    for (const std::string& name : names) all.push_back(as_part(name) + "*" + std::to_string(layer));
  }
  all.insert(all.end(), ends.begin(), ends.end());
  return made_distinct(std::move(all));
}

Names cylinder_names(const Names& source, const Names& target, std::uint64_t length) {
  return layer_names(source, length, pair_names(target, {std::to_string(length)}));
}

Names point_names(const std::vector<Object>& points) {
  return object_names(points, [](Vertex value, std::size_t i) { return (i == 0 ? "" : "*") + std::to_string(value); });
}

Names subset_names(const std::vector<Object>& subsets, const std::function<std::string(Vertex)>& element_name) {
  return made_distinct(object_names(subsets, [&](Vertex element, std::size_t i) {
    return (i == 0 ? "" : "+") + (element_name ? as_part(element_name(element)) : std::to_string(element + 1));
  }));
}

Names permutation_names(const std::vector<Object>& permutations) {
  return object_names(permutations, [&](Vertex image, std::size_t i) {
    return (i == 0 || permutations[0].size() < 10 ? "" : "_") + std::to_string(image + 1);
  });
}

Names diagonal_names(const std::vector<Object>& triangulations) {
  return object_names(triangulations, [](Vertex corner, std::size_t i) {
    return (i == 0 ? "" : i % 2 == 0 ? "+" : "_") + std::to_string(corner + 1);
  });
}

}  // namespace dhom::detail::families
