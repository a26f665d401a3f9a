/* Keeps what a host can repeat from filling the log, without letting one cause silence another. */
#include "daemon/system/clock.h"
#include "daemon/system/log.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <zlib.h>

#define ACCOUNT_COUNT 64
#define COUNT_INTERVAL (600 * SECOND) /* between lines that tell of suppressed ones */

struct allowance {
    uint64_t burst, interval;
    struct account {
        uintptr_t key;
        uint64_t paid_until; /* each line pushes this on by one interval */
    } accounts[ACCOUNT_COUNT];
};

static struct allowance for_a_text = {.burst = 10, .interval = 600 * SECOND};
static struct allowance for_a_kind = {.burst = 25, .interval = 10 * SECOND};
static uint64_t suppressed, next_count_at;

/* A new key takes the place of the one that owes least. */
static struct account *find_account(struct allowance *allowance, uintptr_t key)
{
    struct account *least = allowance->accounts;
    for (size_t i = 0; i < ACCOUNT_COUNT; i++) {
        struct account *account = &allowance->accounts[i];
        if (account->key == key)
            return account;
        if (account->paid_until < least->paid_until)
            least = account;
    }
    *least = (struct account){key, 0};
    return least;
}

static bool has_credit(const struct allowance *allowance, const struct account *account,
                       uint64_t now)
{
    return account->paid_until <= now + (allowance->burst - 1) * allowance->interval;
}

static void charge(const struct allowance *allowance, struct account *account, uint64_t now)
{
    account->paid_until = max_time(account->paid_until, now) + allowance->interval;
}

static void count_suppressed(uint64_t now)
{
    suppressed++;
    if (now < next_count_at)
        return;
    next_count_at = now + COUNT_INTERVAL;
    if (suppressed == 1)
        log_warning("messages that keep coming are suppressed (--trace shows all)");
    else
        log_report_suppressed();
}

void log_limited_line(int priority, const void *kind, const char *format, ...)
{
    char line[1024];
    uint64_t now = clock_now();
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    struct account *of_text =
        find_account(&for_a_text, crc32(0, (const Bytef *)line, (uInt)strlen(line)));
    struct account *of_kind = find_account(&for_a_kind, (uintptr_t)(kind ? kind : format));
    if (!has_credit(&for_a_text, of_text, now) || !has_credit(&for_a_kind, of_kind, now)) {
        count_suppressed(now);
        return;
    }
    charge(&for_a_text, of_text, now);
    charge(&for_a_kind, of_kind, now);
    log_line(priority, "%s", line);
}

void log_report_suppressed(void)
{
    if (suppressed > 0)
        log_warning("%" PRIu64 " messages were suppressed", suppressed);
    suppressed = 0;
}
