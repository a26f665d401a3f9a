#include "daemon/web/wire_log.h"

#include "daemon/web/json.h"
#include "daemon/web/ring.h"

#include <stdlib.h>

#define RUNS_KEPT 32768
#define BYTES_KEPT (2 * MIB)

/* Bytes join the run before them unless that is this old or this long. */
#define RUN_DURATION (100 * MILLISECOND)
#define RUN_LENGTH 256
#define PERIOD (100 * MILLISECOND) /* in which the load is counted */

struct wire_run {
    uint64_t start, end, time;
    enum wire_event event;
};

struct wire_rings {
    struct wire_run runs[RUNS_KEPT];
    uint8_t bytes[BYTES_KEPT];
};

void wire_log_open(struct wire_log *log)
{
    log->rings = ring_allocate(sizeof *log->rings);
}

void wire_log_close(struct wire_log *log)
{
    ring_free(log->rings, sizeof *log->rings);
    *log = (struct wire_log){.end = log->end};
}

static struct wire_run *run_at(const struct wire_log *log, uint64_t number)
{
    return &log->rings->runs[number % RUNS_KEPT];
}

void wire_log_add(struct wire_log *log, uint64_t time, enum wire_event event, const uint8_t *bytes,
                  size_t length)
{
    if (!log->rings || length == 0)
        return;
    const struct wire_run *last = log->run_count > 0 ? run_at(log, log->run_count - 1) : NULL;
    if (!last || last->event != event || time - last->time >= RUN_DURATION ||
        last->end - last->start >= RUN_LENGTH)
        *run_at(log, log->run_count++) = (struct wire_run){log->end, log->end, time, event};
    for (size_t i = 0; i < length; i++)
        log->rings->bytes[log->end++ % BYTES_KEPT] = bytes[i];
    run_at(log, log->run_count - 1)->end = log->end;
}

static void add_hex(const struct wire_log *log, uint64_t start, uint64_t end, cJSON *object)
{
    static const char digits[] = "0123456789ABCDEF";
    char *hex = malloc(2 * (size_t)(end - start) + 1);
    if (!hex)
        return;
    char *out = hex;
    for (uint64_t at = start; at < end; at++) {
        uint8_t byte = log->rings->bytes[at % BYTES_KEPT];
        *out++ = digits[byte >> 4];
        *out++ = digits[byte & 0xF];
    }
    *out = '\0';
    cJSON_AddStringToObject(object, "hex", hex);
    free(hex);
}

void wire_log_to_json(const struct wire_log *log, uint64_t since, cJSON *object)
{
    static const char *const kinds[] = {
        [WIRE_FROM_HOST] = "fromHost", [WIRE_TO_HOST] = "toHost", [WIRE_LINE_ERROR] = "lineError"};
    uint64_t next = since > log->end ? 0 : since;
    uint64_t missed = log->end - next;
    cJSON *list = cJSON_AddArrayToObject(object, "wire");
    for (uint64_t i = ring_oldest(log->run_count, RUNS_KEPT); i < log->run_count; i++) {
        const struct wire_run *run = run_at(log, i);
        uint64_t start = run->start > next ? run->start : next;
        if (run->end <= next || start < ring_oldest(log->end, BYTES_KEPT))
            continue;
        cJSON *json = json_append_object(list);
        json_add_count(json, "microseconds", run->time);
        cJSON_AddStringToObject(json, "kind", kinds[run->event]);
        cJSON_AddBoolToObject(json, "continues", start > run->start);
        add_hex(log, start, run->end, json);
        missed -= run->end - start;
    }
    json_add_count(object, "wireEnd", log->end);
    json_add_count(object, "wireMissed", missed);
}

void wire_load_add(struct wire_load *load, uint64_t now, size_t bytes)
{
    uint64_t number = now / PERIOD;
    struct load_period *period = &load->periods[number % LOAD_PERIOD_COUNT];
    if (period->number != number)
        *period = (struct load_period){number, 0};
    period->bytes += bytes;
}

double wire_load_share(const struct wire_load *load, uint64_t now, const struct line_settings *line)
{
    uint64_t bytes = 0;
    for (size_t i = 0; i < LOAD_PERIOD_COUNT; i++)
        if (now / PERIOD - load->periods[i].number < LOAD_PERIOD_COUNT)
            bytes += load->periods[i].bytes;
    uint64_t duration = (LOAD_PERIOD_COUNT - 1) * PERIOD + now % PERIOD;
    double capacity = (double)line->baud * (double)duration / SECOND;
    return (double)bytes * line_bits_a_byte(line) / capacity;
}
