#include "dhom/access.hpp"

#include "cluster/threads.hpp"

namespace dhom::detail {
namespace {

class ControlObserver final : public ProgressObserver {
 public:
  explicit ControlObserver(const Control& control) : control_(control) {}
  void advance(std::string_view task, double share_done) override { control_.progress(task, share_done); }

 private:
  const Control& control_;
};

[[noreturn]] void throw_documented(const Error& error) {
  switch (error.status()) {
    case ExitStatus::bad_input:
      throw std::invalid_argument(error.what());
    case ExitStatus::too_large:
      throw TooLarge(error.what());
    case ExitStatus::cancelled:
      throw Cancelled(error.what());
    default:
      throw std::runtime_error(error.what());
  }
}

}  // namespace

const Graph& Access::lists_of(const dhom::Graph& graph) {
  if (!graph.lists_) throw std::invalid_argument("the graph has been moved from");
  return *graph.lists_;
}

dhom::Graph Access::graph_of(Graph lists) {
  dhom::Graph graph;
  graph.lists_ = std::make_shared<const Graph>(std::move(lists));
  return graph;
}

void run_controlled(const Control& control, Transport* transport, const std::function<void(Cluster&)>& job,
                    unsigned threads) {
  ControlObserver observer(control);
  Context context;
  if (control.progress) context.observer = &observer;
  if (control.log) context.log.sink = [&](LogLevel /*level*/, std::string_view message) { control.log(message); };
  context.is_cancelled = control.is_cancelled;
  Cluster cluster = transport != nullptr ? Cluster(context, *transport) : Cluster(context);
  try {
    if (control.memory_limit != 0) context.memory.set_limit_on_growth(control.memory_limit, "memory_limit");
    context.threads = threads == 0 ? 0 : checked_threads(threads, "threads");
    context.poll();
    job(cluster);
    cluster.barrier();
  } catch (const Error& error) {
    throw_documented(cluster.agree_on(error));
  } catch (const std::bad_alloc&) {
    throw_documented(cluster.agree_on(current_error()));
  } catch (...) {
    // What the caller's own functions throw comes back as it is.
    cluster.agree_on(current_error());
    throw;
  }
}

dhom::Chain public_chain(const Chain& chain, const IntegerCodes* codes) {
  dhom::Chain terms;
  terms.reserve(chain.size());
  for (const auto& [cell, coefficient] : chain) {
    const Integer value = codes != nullptr ? codes->decode(coefficient) : coefficient;
    terms.push_back(
        {{cell.begin(), cell.end()}, value.is_word() ? value.word() : 0, value.is_word() ? "" : value.text()});
  }
  return terms;
}

}  // namespace dhom::detail
