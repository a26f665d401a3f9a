/* The Nano's pins, as bits of its ports. docs/guides/bridge.md has the wiring. capture.S includes
 * this too. */
#pragma once

/* Port D. E and what a 4-bit machine writes are thus read in the same instant. */
#define E_BIT 2        /* D2 */
#define RS_BIT 3       /* D3 */
#define HIGH_DATA 0xF0 /* D4 to D7 */

/* Port B. */
#define LOW_DATA 0x0F /* D8 to D11 */
#define RW_BIT 4      /* D12 */
#define POLLS_BIT 5   /* D13, the LED: an output that flips at each read of the busy flag */

/* Port C. The other two are SDA and SCL. */
#define SUPPLY_BIT 0 /* A0 */
#define BUSY_BIT 1   /* A1 */
#define I2C_27_BIT 2 /* A2 */
#define I2C_3F_BIT 3 /* A3 */
