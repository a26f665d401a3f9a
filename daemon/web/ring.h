/* Memory that is held only while a page is open. */
#pragma once

#include <malloc.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/mman.h>

/* Not from the heap, which would keep the pages after they are freed. NULL without memory. */
static inline void *ring_allocate(size_t size)
{
    void *ring = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return ring == MAP_FAILED ? NULL : ring;
}

static inline void ring_free(void *ring, size_t size)
{
    if (ring)
        munmap(ring, size);
}

/* Long answers and recordings leave holes in the heap. */
static inline void release_free_memory(void)
{
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}

/* The number of the oldest item that is left, after `count` were put in. */
static inline uint64_t ring_oldest(uint64_t count, uint64_t length)
{
    return count > length ? count - length : 0;
}
