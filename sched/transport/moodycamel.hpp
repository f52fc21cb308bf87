// moodycamel's queue, wherever the system keeps it.
#pragma once

#if __has_include(<concurrentqueue/moodycamel/concurrentqueue.h>)
#include <concurrentqueue/moodycamel/concurrentqueue.h>  // IWYU pragma: export
#else
#include <concurrentqueue/concurrentqueue.h>  // IWYU pragma: export
#endif
