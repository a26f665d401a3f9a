/* Catches each pulse on E, and adds ports B and D to the ring of pulses.h.
 *
 * The chip takes the data as E falls, and a machine may change them at once. So this reads the
 * ports over and over while E is high, and keeps the last reading in which it still was. A pulse of
 * 1 us lasts 16 cycles, which leaves no time to save anything: the code starts inside the vector
 * table, changes no flag of SREG, and has r2 to r12 for itself (meson.build keeps C off them). */
#include "bridge/pins.h"

#define __SFR_OFFSET 0
#include <avr/io.h>

#define other_b r2
#define other_d r3
#define port_b r4
#define port_d r5
#define head r6 /* with r7: just past the newest pulse */
#define saved_x r8
#define polls_mask r10
#define watch_on r11
#define watch_off r12

.macro read b, d
    in \b, PINB
    in \d, PIND /* last, so that its E vouches for both */
.endm

.macro return_unless_risen
    sbis PIND, E_BIT /* the pin is a little ahead of the flag */
    reti
    sbis EIFR, INTF0
    reti
.endm

    .section .vectors, "ax", @progbits
    jmp reset

    .org INT0_vect_num * 4 /* E has risen */
    read port_b, port_d
    rjmp classify

    .org PCINT0_vect_num * 4
    rjmp changed

/* A long pulse is in the ring already, and a line other than E has changed. */
    .org PCINT2_vect_num * 4
changed:
    read port_b, port_d
    sbrs port_d, E_BIT
    rjmp stop_watching
    sbic EIFR, INTF0 /* this is the next pulse already */
    rjmp claim
    sbrc port_b, RW_BIT
    rjmp stop_watching
    sbic EIFR, INTF0 /* again, since the flag's delay is known only roughly */
    rjmp claim
    movw saved_x, XL
    movw XL, head
    st -X, port_d
    st -X, port_b
    movw XL, saved_x
    rjmp look_for_next
stop_watching:
    sts PCICR, watch_off
    rjmp look_for_next

/* Machines poll the busy flag without pause, so those reads are only counted. */
is_read:
    sbrc port_d, RS_BIT
    rjmp follow
    sbrs port_d, E_BIT
    rjmp missed_poll
    out PINB, polls_mask
    return_unless_risen
    cbi PORTC, BUSY_BIT /* such polls starve the main program, so the machine would wait for ever */
    rjmp next
missed_poll:
    cbi PORTC, BUSY_BIT
    rjmp store

    .org TWI_vect_num * 4
    jmp TWI_vect

leave:
    return_unless_risen
    rjmp next

store_other:
    movw port_b, other_b
store: /* E is low in what is stored if the pulse was over before the first reading */
    movw saved_x, XL
    movw XL, head
    sbrc XH, 3 /* the ring is 0x400 to 0x7FF */
    ldi XH, 4
    st X+, port_b
    st X+, port_d
    movw head, XL
    movw XL, saved_x
look_for_next: /* returning and being interrupted again would take too long */
    sbis EIFR, INTF0
    rjmp leave
next:
    read port_b, port_d
claim:
    sbi EIFR, INTF0
classify:
    sbrc port_b, RW_BIT
    rjmp is_read
/* The main program must also run beside a machine that leaves E high. So a pulse is followed for
 * only 16 us. After that it is stored, and changes of the other lines are watched for. */
follow:
    .rept 32
    read other_b, other_d
    sbrs other_d, E_BIT
    rjmp store
    read port_b, port_d
    sbrs port_d, E_BIT
    rjmp store_other
    .endr
    sts PCICR, watch_on
    rjmp store

/* Called with interrupts off, and returns with them on. A pulse may be under way. */
    .global capture_start
capture_start:
    ldi r24, lo8(pulse_ring)
    ldi r25, hi8(pulse_ring)
    movw head, r24
    ldi r24, 1 << POLLS_BIT
    mov polls_mask, r24
    ldi r24, 1 << PCIE0 | 1 << PCIE2
    mov watch_on, r24
    clr watch_off
    ldi r24, LOW_DATA | 1 << RW_BIT
    sts PCMSK0, r24
    ldi r24, HIGH_DATA | 1 << RS_BIT
    sts PCMSK2, r24
    ldi r24, 1 << ISC01 | 1 << ISC00
    sts EICRA, r24
    sbi EIMSK, INT0
    sbi EIFR, INTF0
    sbis PIND, E_BIT
    reti
    rjmp next

/* In place of the C library's start-up code, which would bring a vector table of its own. The
 * compiler's code to fill .data and .bss comes between these two sections. */
    .section .init2, "ax", @progbits
reset:
    clr r1
    out SREG, r1
    ldi r24, lo8(RAMEND)
    out SPL, r24
    ldi r24, hi8(RAMEND)
    out SPH, r24

    .section .init9, "ax", @progbits
    jmp main
