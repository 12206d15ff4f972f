#include "mpi/mpi_transport.hpp"

#include <boost/mpi/collectives/all_reduce.hpp>
#include <boost/mpi/collectives/all_to_all.hpp>
#include <boost/mpi/collectives/broadcast.hpp>
#include <boost/mpi/communicator.hpp>
#include <boost/mpi/environment.hpp>
#include <boost/mpi/exception.hpp>
#include <vector>

#include "support/narrow.hpp"

namespace dhom::detail {
namespace {

class MpiTransport final : public Transport {
 public:
  MpiTransport(MPI_Comm communicator, std::function<void(const Error&)> on_failure)
      : on_failure_(std::move(on_failure)) {
    checked([&] {
      BOOST_MPI_CHECK_RESULT(MPI_Comm_dup, (communicator, &duplicate_));
      BOOST_MPI_CHECK_RESULT(MPI_Comm_set_errhandler, (duplicate_, MPI_ERRORS_RETURN));
      ranks_ = {duplicate_, boost::mpi::comm_attach};
      rank_ = ranks_.rank();
      size_ = ranks_.size();
      host_name_ = boost::mpi::environment::processor_name();
    });
  }
  MpiTransport(const MpiTransport&) = delete;
  MpiTransport& operator=(const MpiTransport&) = delete;
  ~MpiTransport() override {
    if (!is_abandoned_ && MPI_Comm_free(&duplicate_) != MPI_SUCCESS)
      on_failure_(Error(ExitStatus::failure, "MPI failed: MPI_Comm_free"));
  }

  [[nodiscard]] int rank() const override { return rank_; }
  [[nodiscard]] int size() const override { return size_; }
  [[nodiscard]] std::string host_name() const override { return host_name_; }

  void all_gather_in_place(std::span<std::byte> all, std::span<const int> starts,
                           std::span<const int> counts) override {
    checked([&] {
      BOOST_MPI_CHECK_RESULT(
          MPI_Allgatherv, (MPI_IN_PLACE, 0, MPI_BYTE, all.data(), counts.data(), starts.data(), MPI_BYTE, duplicate_));
    });
  }
  void all_to_all(std::span<const std::uint64_t> sent, std::span<std::uint64_t> received) override {
    checked([&] { boost::mpi::all_to_all(ranks_, sent.data(), narrow<int>(sent.size()) / size_, received.data()); });
  }
  void broadcast(std::span<std::byte> bytes, int root) override {
    checked(
        [&] { boost::mpi::broadcast(ranks_, reinterpret_cast<char*>(bytes.data()), narrow<int>(bytes.size()), root); });
  }
  void all_reduce(std::span<std::byte> values, Reduction reduction) override {
    switch (reduction) {
      case Reduction::sum_16:
        return reduce<std::uint16_t, std::plus>(values);
      case Reduction::sum_32:
        return reduce<std::uint32_t, std::plus>(values);
      case Reduction::sum_64:
        return reduce<std::uint64_t, std::plus>(values);
      case Reduction::min_32:
        // MPICH 4.0 compares unsigned integers as signed. With the top bit flipped, the signed order is the right one.
        flip_top_bits(values);
        reduce<std::int32_t, boost::mpi::minimum>(values);
        return flip_top_bits(values);
    }
  }
  void exchange(std::span<const Message<const std::byte>> sent, std::span<const Message<std::byte>> received) override {
    checked([&] {
      std::vector<MPI_Request> requests(sent.size() + received.size());
      MPI_Request* request = requests.data();
      for (const auto& [peer, bytes] : received) {
        BOOST_MPI_CHECK_RESULT(MPI_Irecv,
                               (bytes.data(), narrow<int>(bytes.size()), MPI_BYTE, peer, 0, duplicate_, request++));
      }
      for (const auto& [peer, bytes] : sent) {
        BOOST_MPI_CHECK_RESULT(MPI_Isend,
                               (bytes.data(), narrow<int>(bytes.size()), MPI_BYTE, peer, 0, duplicate_, request++));
      }
      std::vector<MPI_Status> statuses(requests.size());
      BOOST_MPI_CHECK_RESULT(MPI_Waitall, (narrow<int>(requests.size()), requests.data(), statuses.data()));
    });
  }

  [[noreturn]] void abandon(const Error& error) override {
    is_abandoned_ = true;
    on_failure_(error);
    throw Error(error);
  }

 private:
  template <class Call>
  void checked(Call&& call) {
    if (is_abandoned_) fail(ExitStatus::failure, "MPI has failed on this rank");
    try {
      call();
    } catch (const boost::mpi::exception& failure) {
      abandon({ExitStatus::failure, fmt::format("MPI failed: {}", failure.what())});
    } catch (...) {
      abandon(current_error());
    }
  }

  template <class T, template <class> class Operation>
  void reduce(std::span<std::byte> bytes) {
    checked([&] {
      boost::mpi::all_reduce(ranks_, boost::mpi::inplace(reinterpret_cast<T*>(bytes.data())),
                             narrow<int>(bytes.size() / sizeof(T)), Operation<T>());
    });
  }

  static void flip_top_bits(std::span<std::byte> bytes) {
    for (std::uint32_t& value : std::span(reinterpret_cast<std::uint32_t*>(bytes.data()), bytes.size() / 4))
      value ^= 1U << 31;
  }

  std::function<void(const Error&)> on_failure_;
  MPI_Comm duplicate_ = MPI_COMM_NULL;
  boost::mpi::communicator ranks_;
  int rank_ = 0;
  int size_ = 1;
  std::string host_name_;
  bool is_abandoned_ = false;
};

}  // namespace

std::unique_ptr<Transport> mpi_transport(MPI_Comm communicator, std::function<void(const Error&)> on_failure) {
  return std::make_unique<MpiTransport>(communicator, std::move(on_failure));
}

}  // namespace dhom::detail
