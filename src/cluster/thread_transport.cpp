#include "cluster/thread_transport.hpp"

#include <algorithm>
#include <chrono>
#include <utility>

#include "support/copy.hpp"

namespace dhom::detail {

void Meeting::wait_for_all(bool is_first) {
  std::unique_lock lock(mutex_);
  const std::uint64_t round = round_;
  if (!failure_ && ++waiting_ == shown.size()) {
    waiting_ = 0;
    ++round_;
    lock.unlock();
    return changed_.notify_all();
  }
  // To fall asleep and be woken takes longer than most waits do.
  lock.unlock();
  const auto patience = std::chrono::steady_clock::now() + std::chrono::microseconds(30);
  while (std::chrono::steady_clock::now() < patience) {
    if (round_ != round) return;
  }
  lock.lock();
  while (!changed_.wait_for(lock, std::chrono::milliseconds(50), [&] { return round_ != round || failure_; })) {
    lock.unlock();
    if (is_first) while_waiting_();
    lock.lock();
  }
  if (round_ == round && failure_) throw Error(*failure_);
}

void Meeting::break_up(const Error& error) {
  const std::scoped_lock lock(mutex_);
  if (!failure_) failure_ = error;
  changed_.notify_all();
}

std::optional<Error> Meeting::failure() {
  const std::scoped_lock lock(mutex_);
  return failure_;
}

namespace {

/// Each operation has up to three steps: among the threads, between the processes, and among the threads again.
class ThreadTransport final : public Transport {
 public:
  ThreadTransport(Meeting& meeting, int thread, Transport* processes)
      : meeting_(meeting),
        processes_(processes),
        threads_(meeting.shown.size()),
        thread_(static_cast<std::size_t>(thread)),
        first_(processes == nullptr ? 0 : static_cast<std::size_t>(processes->rank()) * threads_),
        size_(processes == nullptr ? threads_ : static_cast<std::size_t>(processes->size()) * threads_) {}

  [[nodiscard]] int rank() const override { return static_cast<int>(first_ + thread_); }
  [[nodiscard]] int size() const override { return static_cast<int>(size_); }
  [[nodiscard]] std::string host_name() const override { return processes_ == nullptr ? "" : processes_->host_name(); }

  void all_gather_in_place(std::span<std::byte> all, std::span<const int> starts,
                           std::span<const int> counts) override {
    together(all, [&] {
      for (std::size_t thread = 0; thread < threads_; ++thread) {
        const int start = starts[first_ + thread];
        if (thread != thread_)
          std::copy_n(shown(all, thread).data() + start, counts[first_ + thread], all.data() + start);
      }
    });
    between_processes(all, [&] {
      std::vector<int> process_starts;
      std::vector<int> process_counts;
      for (std::size_t rank = 0; rank < size_; rank += threads_) {
        process_starts.push_back(starts[rank]);
        process_counts.push_back(starts[rank + threads_ - 1] + counts[rank + threads_ - 1] - starts[rank]);
      }
      processes_->all_gather_in_place(all, process_starts, process_counts);
    });
  }

  void all_to_all(std::span<const std::uint64_t> sent, std::span<std::uint64_t> received) override {
    const std::size_t words = sent.size() / size_;
    const std::pair own(sent, received);
    together(own, [&] {
      for (std::size_t thread = 0; processes_ == nullptr && thread < threads_; ++thread)
        std::copy_n(&shown(own, thread).first[thread_ * words], words, &received[thread * words]);
      on_first_thread([&] {
        // By the other process, then by the thread that sends, then by the one that receives.
        std::vector<std::uint64_t> out(sent.size() * threads_);
        std::vector<std::uint64_t> in(out.size());
        for (std::size_t thread = 0; thread < threads_; ++thread) {
          for (std::size_t peer = 0; peer < size_; ++peer) {
            const std::size_t at = (peer - peer % threads_ + thread) * threads_ + peer % threads_;
            std::copy_n(&shown(own, thread).first[peer * words], words, &out[at * words]);
          }
        }
        processes_->all_to_all(out, in);
        for (std::size_t thread = 0; thread < threads_; ++thread) {
          for (std::size_t peer = 0; peer < size_; ++peer)
            std::copy_n(&in[(peer * threads_ + thread) * words], words, &shown(own, thread).second[peer * words]);
        }
      });
    });
  }

  void broadcast(std::span<std::byte> bytes, int root) override {
    together(bytes, [&] {
      if (is_here(root) && root != rank()) copy_plain(shown(bytes, thread_of(root)), bytes.data());
    });
    between_processes(bytes, [&] { processes_->broadcast(bytes, process_of(root)); });
  }

  void all_reduce(std::span<std::byte> values, Reduction reduction) override {
    if (reduction == Reduction::sum_16) reduce<std::uint16_t>(values, std::plus());
    if (reduction == Reduction::sum_32) reduce<std::uint32_t>(values, std::plus());
    if (reduction == Reduction::sum_64) reduce<std::uint64_t>(values, std::plus());
    if (reduction == Reduction::min_32) reduce<std::uint32_t>(values, std::ranges::min);
    between_processes(values, [&] { processes_->all_reduce(values, reduction); });
  }

  void exchange(std::span<const Message<const std::byte>> sent, std::span<const Message<std::byte>> received) override {
    const std::pair own(sent, received);
    together(own, [&] {
      for (std::size_t thread = 0; thread < threads_; ++thread) {
        const auto is_from_it = [&](const Message<std::byte>& room) {
          return std::cmp_equal(room.peer, first_ + thread);
        };
        auto room = received.begin();
        for (const auto& message : shown(own, thread).first) {
          if (message.peer != rank()) continue;
          room = std::find_if(room, received.end(), is_from_it);
          copy_plain(message.bytes, (room++)->bytes.data());
        }
      }
      on_first_thread([&] {
        // Both processes list their messages by the thread that sends, then by the one that receives.
        std::vector<Message<const std::byte>> out;
        std::vector<Message<std::byte>> in;
        for (std::size_t thread = 0; thread < threads_; ++thread) {
          const std::ptrdiff_t start = std::ssize(out);
          for (const auto& message : shown(own, thread).first) {
            if (!is_here(message.peer)) out.push_back(message);
          }
          std::stable_sort(out.begin() + start, out.end(),
                           [](const auto& a, const auto& b) { return a.peer < b.peer; });
          for (const auto& room : shown(own, thread).second) {
            if (!is_here(room.peer)) in.push_back(room);
          }
        }
        std::ranges::stable_sort(in, {}, &Message<std::byte>::peer);
        for (auto& message : out) message.peer = process_of(message.peer);
        for (auto& room : in) room.peer = process_of(room.peer);
        processes_->exchange(out, in);
      });
    });
  }

  [[noreturn]] void abandon(const Error& error) override {
    meeting_.break_up(error);
    throw Error(error);
  }

 private:
  [[nodiscard]] int process_of(int rank) const { return rank / static_cast<int>(threads_); }
  [[nodiscard]] std::size_t thread_of(int rank) const { return static_cast<std::size_t>(rank) % threads_; }
  [[nodiscard]] bool is_here(int peer) const { return process_of(peer) == process_of(rank()); }

  /// What another thread passed to `together` in place of `own`.
  template <class T>
  const T& shown(const T& /*own*/, std::size_t thread) const {
    return *static_cast<const T*>(meeting_.shown[thread]);
  }

  /// `work` must not throw, since the other threads may be reading this one's buffers.
  template <class T, class Work>
  void together(const T& own, Work&& work) {
    meeting_.shown[thread_] = &own;
    meeting_.wait_for_all(thread_ == 0);
    work();
    meeting_.wait_for_all(thread_ == 0);
    if (processes_ != nullptr && meeting_.failure_of_processes) abandon(*meeting_.failure_of_processes);
  }

  /// For `together`. If the processes fail, all threads throw as that ends.
  template <class Work>
  void on_first_thread(Work&& work) {
    if (processes_ == nullptr || thread_ != 0) return;
    try {
      work();
    } catch (...) {
      meeting_.failure_of_processes = current_error();
    }
  }

  /// The first thread does `work` on its `bytes`, and the others take a copy.
  template <class Work>
  void between_processes(std::span<std::byte> bytes, Work&& work) {
    if (processes_ == nullptr) return;
    together(bytes, [&] { on_first_thread(work); });
    together(bytes, [&] {
      if (thread_ != 0) copy_plain(shown(bytes, 0), bytes.data());
    });
  }

  /// Each thread reduces its own slice of all the arrays.
  template <class T, class Operation>
  void reduce(std::span<std::byte> bytes, Operation operation) {
    T* const own = reinterpret_cast<T*>(bytes.data());
    const Share slice = even_share(bytes.size() / sizeof(T), static_cast<int>(thread_), static_cast<int>(threads_));
    together(own, [&] {
      for (std::size_t thread = 0; thread < threads_; ++thread) {
        const T* const theirs = shown(own, thread);
        for (std::size_t i = slice.first; thread != thread_ && i < slice.last; ++i)
          own[i] = static_cast<T>(operation(own[i], theirs[i]));
      }
      for (std::size_t thread = 0; thread < threads_; ++thread) {
        if (thread != thread_) std::copy(own + slice.first, own + slice.last, shown(own, thread) + slice.first);
      }
    });
  }

  Meeting& meeting_;
  Transport* processes_;
  std::size_t threads_;
  std::size_t thread_;
  std::size_t first_;  // the rank of this process's first thread
  std::size_t size_;
};

}  // namespace

std::unique_ptr<Transport> thread_transport(Meeting& meeting, int thread, Transport* processes) {
  return std::make_unique<ThreadTransport>(meeting, thread, processes);
}

}  // namespace dhom::detail
