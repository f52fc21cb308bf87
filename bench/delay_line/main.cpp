// Creates two TAP devices, and relays packets between them with a delay. This replaces netem, which some
// kernels lack.
// Usage: weft_delay_line DEVICE DEVICE MICROSECONDS
#include <fcntl.h>
#include <linux/if_tun.h>
#include <net/if.h>
#include <poll.h>
#include <sched.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <deque>
#include <string>
#include <string_view>
#include <tuple>

namespace {

using Clock = std::chrono::steady_clock;

struct Packet {
  Clock::time_point due;
  int to;
  std::string bytes;
};

pollfd make_device(std::string_view name) {
  ifreq request{};
  request.ifr_flags = IFF_TAP | IFF_NO_PI;
  name.copy(request.ifr_name, IFNAMSIZ - 1);
  const int device = open("/dev/net/tun", O_RDWR | O_NONBLOCK);
  if (device < 0 || ioctl(device, TUNSETIFF, &request) != 0) {
    std::perror("weft_delay_line: cannot make a TAP device");
    std::exit(1);
  }
  return {device, POLLIN, 0};
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 4) {
    static_cast<void>(std::fputs("Usage: weft_delay_line DEVICE DEVICE MICROSECONDS\n", stderr));
    return 2;
  }
  std::array ends{make_device(argv[1]), make_device(argv[2])};
  const std::chrono::microseconds delay(std::strtol(argv[3], nullptr, 10));
  const sched_param urgent{1};  // Real-time priority, because the ranks may keep all the cores busy.
  sched_setscheduler(0, SCHED_FIFO, &urgent);
  std::deque<Packet> packets;
  std::string buffer(1 << 16, '\0');
  while (ends[0].revents != POLLERR && ends[1].revents != POLLERR) {
    const std::chrono::nanoseconds wait = packets.empty() ? delay : packets.front().due - Clock::now();
    const timespec timeout{0, std::clamp<long>(wait.count(), 0, 999'999'999)};
    ppoll(ends.data(), ends.size(), packets.empty() ? nullptr : &timeout, nullptr);
    for (std::size_t from = 0; from < ends.size(); ++from) {
      for (ssize_t size = 0; (size = read(ends[from].fd, buffer.data(), buffer.size())) > 0;)
        packets.push_back(
            {Clock::now() + delay, ends[1 - from].fd, buffer.substr(0, static_cast<std::size_t>(size))});
    }
    // A packet that cannot be written is dropped, as on any network.
    for (; !packets.empty() && packets.front().due <= Clock::now(); packets.pop_front())
      std::ignore = write(packets.front().to, packets.front().bytes.data(), packets.front().bytes.size());
  }
}
