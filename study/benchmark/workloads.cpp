#include "workloads.hpp"

namespace weft::detail {
namespace {

constexpr std::uint32_t local_delay = BenchmarkWorkload::longest_local_delay;

// Workers seldom have to communicate or wait, so the speed of the cores decides the rate. One window holds
// about 250,000 events, or 1,000 for each of 256 workers.
BenchmarkWorkload loosely_coupled(BenchmarkWorkload workload) {
  workload.sync = Sync::window;
  workload.lps = 16'384;
  workload.events_per_lp = 2;
  workload.remote_one_in = 16;
  workload.reach = 8;
  workload.lookahead = 8 * local_delay;
  workload.remote_spread = local_delay;
  return workload;
}

}  // namespace

// The first stage of each takes about 10 ms on one core.
std::vector<BenchmarkWorkload> frozen_workloads() {
  return {loosely_coupled(
              {.name = "cache",
               .first_stage_end = 8 * local_delay,
               .checksums = {0x3e27ff89dfaae696, 0xb82e91fe3aee00b0, 0xa21a2b21e902e0d2, 0x9a6cf6f1231d9e50,
                             0xb2b213b2f8c9dfdf, 0x10d92b80a79e4691, 0xcef2fdc3935bd4c0, 0xa7db1adcff755de8,
                             0x14d598231cd84f78, 0xd155e824a2f6381f, 0x545672632295bd2e}}),
          loosely_coupled(
              {.name = "memory",
               .table_reads = 4,
               .first_stage_end = 0.5 * local_delay,
               .checksums = {0x89582660a1c5e804, 0x7d5521532700c2e9, 0x350023b144038e05, 0xb6ac34daa624e984,
                             0xd407d43954d40a4e, 0x86b03ea300878dca, 0x65a03ba732a147a8, 0x2449f85bc282f68d,
                             0x4a58a375ceea8971, 0xcd14edcd5ed03543, 0xf9f4b1d008077456}}),
          {.name = "communication",
           .sync = Sync::optimistic,
           .lps = 65'536,
           .events_per_lp = 2,
           .remote_one_in = 1,
           .reach = 65'535,
           .remote_spread = local_delay,
           .first_stage_end = 0.5 * local_delay,
           .checksums = {0xa2ed064cf3cbf61f, 0x37dadeedf0a6c97d, 0x81afa03d1910f782, 0x633af4217181341b,
                         0x4629ccc93e6294d9, 0x14f39a4a48c9535d, 0xf39df05145892d2b, 0x19ca8fdcca9c9b27,
                         0x8e6513e4c0e3ff32, 0x728be4514ab85c0f, 0x54fd06928792c400}},
          loosely_coupled(
              {.name = "computation",
               .hashes = 1000,
               .first_stage_end = 0.125 * local_delay,
               .checksums = {0x176e4b2f8335aaf0, 0x9837dd6fab76ae3d, 0x4a405304475980f5, 0xccb4a139c19993e1,
                             0xb4440fa79af933cc, 0x82211bc98f7ad131, 0xc23aa8607d2d13a1, 0xe536eb26d5d1af24,
                             0xfca77588b39a8247, 0x819d42d244c6b78f, 0xfaf56178105f883e}}),
          // A message is due almost at once, so it is often in its receiver's past.
          {.name = "rollback",
           .sync = Sync::optimistic,
           .lps = 16'384,
           .events_per_lp = 2,
           .remote_one_in = 2,
           .reach = 16'383,
           .remote_spread = 16,
           .has_fixed_lead = true,
           .first_stage_end = local_delay,
           .checksums = {0x5780fb20fb90516c, 0x06cb51f10a28e3f2, 0xd892c435219f1d33, 0x326741503a94efd9,
                         0xb178032e8f6cbdfe, 0x63c7895e0a63e5b7, 0xba8eb2e515896f12, 0x6b144b58aa82ebe4,
                         0x838610d6a56c3399, 0x8841537cf248d399, 0xd197b45ac70f3146}}};
}

}  // namespace weft::detail
