/* An AVR copies plain constants into its small RAM. Those marked MD_FLASH stay in its flash, where
 * only md_flash_byte() can read them. Elsewhere they are plain constants. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#ifdef __AVR__
#include <avr/pgmspace.h>
#define MD_FLASH PROGMEM
#define md_flash_byte(address) pgm_read_byte(address)
#else
#define MD_FLASH
#define md_flash_byte(address) (*(const uint8_t *)(address))
#endif

static inline void md_flash_copy(void *to, const void *from, size_t size)
{
    for (size_t i = 0; i < size; i++)
        ((uint8_t *)to)[i] = md_flash_byte((const uint8_t *)from + i);
}
