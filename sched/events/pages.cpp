#include "pages.hpp"

#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <memory>
#include <new>

#include "../../base/aligned_heap.hpp"
#include "../../base/cache_line.hpp"

namespace weft::detail {
namespace {

bool is_mapped(std::size_t bytes) { return bytes >= std::size_t{128} << 10; }

std::size_t whole_huge_pages(std::size_t bytes) {
  return (bytes + Pages::huge_page - 1) / Pages::huge_page * Pages::huge_page;
}

std::size_t mapped_size(std::size_t bytes) {
  return bytes < Pages::huge_page ? bytes : whole_huge_pages(bytes);
}

void* map(std::size_t bytes, int flags = 0) {
  void* const mapping =
      mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | flags, -1, 0);
  if (mapping == MAP_FAILED) throw std::bad_alloc();
  return mapping;
}

// Maps one huge page too many, and trims both ends so that the rest is aligned.
void* map_huge(std::size_t bytes, int flags) {
  std::size_t space = bytes + Pages::huge_page;
  void* const mapping = map(space, flags);
  void* block = mapping;
  std::align(Pages::huge_page, bytes, block, space);
  if (block != mapping) munmap(mapping, bytes + Pages::huge_page - space);
  munmap(static_cast<std::byte*>(block) + bytes, space - bytes);
  madvise(block, bytes, MADV_HUGEPAGE);  // Only a hint, so a failure is ignored.
  return block;
}

// Every few seconds, Linux replaces small pages by huge ones, even where only one small page of the 512 is
// still resident. That would make released memory resident again. The advice is widened to whole huge pages,
// because every edge of an advised range splits a mapping, and a process may have only 65,000 of those.
void forbid_huge_pages(std::byte* first, std::size_t bytes) {
  const std::size_t offset = reinterpret_cast<std::uintptr_t>(first) % Pages::huge_page;
  madvise(first - offset, whole_huge_pages(offset + bytes), MADV_NOHUGEPAGE);
}

void* allocate(std::size_t bytes, bool is_sparse) {
  if (!is_mapped(bytes)) return allocate_aligned(bytes, cache_line);
  // A block of small pages will soon be fully used, and populating it in one call costs less than a fault for
  // each page.
  return bytes < Pages::huge_page ? map(bytes, MAP_POPULATE)
                                  : map_huge(mapped_size(bytes), is_sparse ? MAP_NORESERVE : 0);
}

}  // namespace

Pages::Pages(std::size_t bytes, bool is_sparse) : data_(allocate(bytes, is_sparse)), size_(bytes) {}

Pages::~Pages() {
  if (is_mapped(size_)) {
    munmap(data_, mapped_size(size_));
  } else {
    free_aligned(data_);
  }
}

void return_to_system(std::span<std::byte> memory) {
  const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  void* first = memory.data();
  std::size_t space = memory.size();
  if (std::align(page, page, first, space) == nullptr) return;
  forbid_huge_pages(static_cast<std::byte*>(first), space / page * page);
  madvise(first, space / page * page, MADV_DONTNEED);
}

void trim_heap() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

}  // namespace weft::detail
