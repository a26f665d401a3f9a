/* Refusals are always kept, so that a page opened later finds them; the rest only while watched. */
#include "daemon/web/internal.h"

void journal_add(void *context, const struct trace_event *event)
{
    struct journal *journal = context;
    struct journal_entry *entry = &journal->entries[journal->count % JOURNAL_LENGTH];
    entry->number = journal->count++;
    entry->time = clock_now();
    entry->origin = event->origin;
    entry->in_script = event->in_script;
    entry->error = event->error;
    snprintf(entry->command, sizeof entry->command, "%s", event->command);
    snprintf(entry->cause.text, sizeof entry->cause.text, "%s",
             event->error ? event->cause->text : "");
    entry->note = event->note && !event->error ? event->note : "";
    if (event->error)
        journal->refusals[journal->refusal_count++ % REFUSALS_KEPT] = *entry;
}

static void add_entry(const struct web *web, const struct journal_entry *entry, cJSON *list)
{
    cJSON *json = json_append_object(list);
    cJSON_AddNumberToObject(json, "microseconds", (double)(entry->time - web->started_at));
    cJSON_AddStringToObject(json, "origin", origin_name(entry->origin));
    cJSON_AddBoolToObject(json, "inScript", entry->in_script);
    json_add_text(json, "command", entry->command);
    cJSON_AddBoolToObject(json, "ok", entry->error == 0);
    cJSON_AddStringToObject(json, "reply", trace_verdict(&web->device->trace, entry->error).text);
    json_add_text(json, "cause", entry->cause.text);
    cJSON_AddStringToObject(json, "note", entry->note);
}

static uint64_t oldest_kept(uint64_t count, uint64_t length)
{
    return count > length ? count - length : 0;
}

void journal_to_json(const struct web *web, uint64_t since, cJSON *object)
{
    const struct journal *journal = &web->journal;
    uint64_t next = since > journal->count ? 0 : since;
    uint64_t oldest = oldest_kept(journal->count, JOURNAL_LENGTH);
    uint64_t missed = next < oldest ? oldest - next : 0;
    cJSON *list = cJSON_AddArrayToObject(object, "trace");
    for (uint64_t i = oldest_kept(journal->refusal_count, REFUSALS_KEPT);
         i < journal->refusal_count; i++) {
        const struct journal_entry *refusal = &journal->refusals[i % REFUSALS_KEPT];
        if (refusal->number >= next && refusal->number < oldest) {
            add_entry(web, refusal, list);
            missed--;
        }
    }
    for (uint64_t i = next < oldest ? oldest : next; i < journal->count; i++)
        add_entry(web, &journal->entries[i % JOURNAL_LENGTH], list);
    cJSON_AddNumberToObject(object, "traceEnd", (double)journal->count);
    cJSON_AddNumberToObject(object, "traceMissed", (double)missed);
}
