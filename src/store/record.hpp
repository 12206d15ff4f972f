#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "graph/report.hpp"
#include "support/packing.hpp"
#include "topology/cone.hpp"
#include "topology/null.hpp"

namespace dhom::detail {

inline constexpr const char* field_description = "The prime p: coefficients lie in F_p. 0 stands for the integers";
inline constexpr const char* position_description = "The place among all the graphs of the input, from 1";

/// The single numbers of an answer, under the names that the result file gives them.
struct AnswerNumber {
  const char* name;
  std::uint64_t Answer::*member;
  const char* description;
};
inline constexpr std::array answer_numbers = {
    AnswerNumber{"vertices", &Answer::vertices, "Vertices of the input graph"},
    AnswerNumber{"edges", &Answer::edges, "Edges of the input graph, without loops or repeats"},
    AnswerNumber{"triangles", &Answer::triangles, "Triangles of the input graph"},
    AnswerNumber{"squares", &Answer::squares, "Simple 4-cycles of the input graph, with or without chords"},
    AnswerNumber{"field", &Answer::field, field_description},
    AnswerNumber{"nullity_d2", &Answer::nullity_d2,
                 "Dimension of the kernel of the boundary map d2, in the complex that the attribute 'model' names. 0 "
                 "if the run stopped short of b1"},
    AnswerNumber{"rank_d3", &Answer::rank_d3,
                 "Rank of the boundary map d3; b2 = nullity_d2 - rank_d3. 0 if the run stopped short of b2"},
};

/// Likewise, of an answer that has them.
struct ThirdNumber {
  const char* name;
  std::uint64_t ThirdRanks::*member;
  const char* description;
};
inline constexpr std::array third_numbers = {
    ThirdNumber{"nullity_d3", &ThirdRanks::nullity_d3,
                "Dimension of the kernel of the boundary map d3; see d3_reduced"},
    ThirdNumber{"rank_d4", &ThirdRanks::rank_d4, "Rank of the boundary map d4; b3 = nullity_d3 - rank_d4"},
    ThirdNumber{"d3_reduced", &ThirdRanks::is_reduced,
                "0 if nullity_d3 and rank_d4 are those of the input graph's cellular complex. 1 if that has too many "
                "3-cells to count, and they are those of the reduced complex"},
};

/// One line of output.
struct Record {
  std::uint64_t position = 1;  ///< among all the graphs of the input, from 1
  std::string name;
  std::uint64_t graph_hash = 0;
  Answer answer;
  double seconds = 0;
  double resumed_seconds = 0;
  std::vector<std::string> warnings;  ///< doubts about how the graph was read
  std::string graph_class{};          ///< what a data set for classification calls it
  /// These two are for a single graph only, and so are neither packed nor put in a table.
  std::shared_ptr<const GraphPart> relative{};
  std::shared_ptr<const NullSummary> null{};
};

/// A member of a collection that has no record.
struct Failure {
  std::uint64_t position = 0;
  std::string message;
};

/// Takes a collection's records and failures, in input order.
class RecordSink {
 public:
  virtual ~RecordSink() = default;
  virtual void add(const Record& record) = 0;
  virtual void add(const Failure& failure) = 0;
  /// Nothing more will come for a while.
  virtual void flush() = 0;
};

/// The name, the class and the warnings are left out: whoever unpacks a record has the input at hand.
void pack(Packer& packer, const Record& record);
Record unpack_record(Unpacker& unpacker);

}  // namespace dhom::detail
