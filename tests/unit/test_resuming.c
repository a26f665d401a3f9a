/* The real pump and keeper, on a simulated clock and link. Whatever has happened to a display, one
 * that is restored from its folder must not differ from the one that ran on. */
#include "daemon/link/replies.h"
#include "daemon/link/uart.h"
#include "daemon/pump.h"
#include "daemon/resume/state_file.h"
#include "protocol/mdisplay/encode.h"
#include "protocol/misung/table.h"
#include "tests/unit/random_backpack.h"
#include "tests/unit/random_commands.h"
#include "tests/unit/rig.h"

#include <fcntl.h>
#include <sys/sendfile.h>
#include <unistd.h>

static struct {
    uint64_t now, tick; /* each look at the clock takes a tick */
} simulated;
static unsigned kinds_applied;
static void (*before_drawing_on)(void); /* may be NULL */

/* The linker gives these their names. */
// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
uint64_t __wrap_clock_now(void);
size_t __wrap_display_apply(struct display *display, const struct event *event);
size_t __real_display_apply(struct display *display, const struct event *event);

uint64_t __wrap_clock_now(void)
{
    return simulated.now += simulated.tick;
}

size_t __wrap_display_apply(struct display *display, const struct event *event)
{
    kinds_applied |= 1U << event->kind;
    if (event->kind == EVENT_DRAW_ON && before_drawing_on)
        before_drawing_on();
    size_t used = __real_display_apply(display, event);
    /* What is cached takes fewer steps, which would change whose command comes next. */
    while (simulated.tick == 0 && display->held_by)
        __real_display_apply(display, &(struct event){EVENT_DRAW_ON, event->origin, event->time,
                                                      .host = event->host});
    return used;
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

struct wire {
    uint8_t bytes[16384];
    size_t length;
};

/* What is drawn from a seed. */
struct chance {
    uint64_t seed;
    struct bp_parser backpack;
    struct wire unsent; /* the rest of the host's command */
};

struct daemon {
    struct link link;
    struct replies queue;
    struct wire delivered;
    int pipe[2];
    struct recorder recorder;
    sd_event *loop;
    struct pump pump;
    char folder[48];
    enum restore_outcome outcome;
    char texts[TASK_COUNT][2048]; /* that the tasks are running */
};

static void add_byte(void *context, uint8_t byte)
{
    struct wire *wire = context;
    assert_true(wire->length < sizeof wire->bytes);
    wire->bytes[wire->length++] = byte;
}

static void queue_reply(struct link *link, const uint8_t *bytes, size_t length)
{
    if (link->connected)
        replies_add(link->queue, bytes, length);
}

static void deliver(struct link *link)
{
    for (size_t i = 0; i < link->queue->count; i++)
        for (size_t at = 0; at < replies_at(link->queue, i)->length; at++)
            add_byte(&((struct daemon *)link)->delivered, replies_at(link->queue, i)->bytes[at]);
    replies_clear(link->queue);
}

static void do_nothing(struct pump *pump)
{
    (void)pump;
}

static void copy_file(const char *from, const char *to, const char *name)
{
    char path[96];
    snprintf(path, sizeof path, "%s/%s", from, name);
    int source = open(path, O_RDONLY | O_CLOEXEC);
    snprintf(path, sizeof path, "%s/%s", to, name);
    int copy = source < 0 ? -1 : open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
    while (copy >= 0 && sendfile(copy, source, NULL, MIB) > 0)
        continue;
    if (source >= 0)
        close(source);
    if (copy >= 0)
        close(copy);
}

static const char *const file_names[] = {"state", "tiles", "touch"};

/* From a copy of the other's folder as it is now, which is what a kill would leave. */
static struct daemon *daemon_start(const struct display_config *config, const struct daemon *other)
{
    static const struct link_kind kind = {.send = queue_reply, .flush = deliver};
    struct daemon *daemon = calloc(1, sizeof *daemon);
    struct keeper *keeper;
    struct cause cause;
    if (!daemon)
        abort();
    struct pump *pump = &daemon->pump;
    snprintf(daemon->folder, sizeof daemon->folder, "/tmp/mdisplayd-test-XXXXXX");
    assert_non_null(mkdtemp(daemon->folder));
    for (size_t i = 0; other && i < ARRAY_LENGTH(file_names); i++)
        copy_file(other->folder, daemon->folder, file_names[i]);
    daemon->link =
        (struct link){&kind, .queue = &daemon->queue, .connected = !other || other->link.connected};
    daemon->recorder.fd = -1;
    assert_true(input_init(&daemon->link.input) == 0 && pipe(daemon->pipe) == 0);
    daemon->link.input.is_marked = true;
    assert_true(sd_event_default(&daemon->loop) >= 0);
    pump_init(pump, &kind, do_nothing);
    pump->outlet.say = NULL;
    pump->outlet.trace = NULL;
    assert_int_equal(keeper_create(&keeper, daemon->folder, &cause), 0);
    assert_int_equal(display_create(&pump->display, config, &pump->outlet, simulated.now, &cause),
                     0);
    daemon->outcome = keeper_restore(keeper, pump->display);
    pump_attach(pump, &daemon->link, &daemon->recorder);
    keeper_start(keeper, pump->display, &daemon->link);
    pump->keeper = keeper;
    return daemon;
}

static void daemon_stop_keeping(struct daemon *daemon)
{
    keeper_destroy(daemon->pump.keeper);
    daemon->pump.keeper = NULL;
}

static void daemon_destroy(struct daemon *daemon)
{
    char path[96];
    daemon_stop_keeping(daemon);
    display_destroy(daemon->pump.display);
    sd_event_unref(daemon->loop);
    input_finish(&daemon->link.input);
    close(daemon->pipe[0]);
    close(daemon->pipe[1]);
    for (size_t i = 0; i < ARRAY_LENGTH(file_names); i++) {
        snprintf(path, sizeof path, "%s/%s", daemon->folder, file_names[i]);
        unlink(path);
    }
    rmdir(daemon->folder);
    free(daemon);
}

static void run_a_slice(struct daemon *daemon)
{
    daemon->link.on_input(daemon->link.context);
}

/* As a UART's driver gives them: FF doubled, and FF 00 00 for an error. */
static void receive(struct daemon *daemon, const uint8_t *marked, size_t length)
{
    uint8_t *space;
    size_t room = input_space(&daemon->link.input, &space);
    assert_int_equal(write(daemon->pipe[1], marked, length), length);
    assert_int_equal(link_read(&daemon->link, daemon->pipe[0], space, room), length);
    uart_commit_marked(&daemon->link.input, space, length);
}

static void add_misung_command(uint64_t *seed, const struct ms_model *model, struct wire *wire)
{
    const struct ms_spec *spec = ms_spec_at(model, (size_t)random_in(seed, 0, 110));
    if (random_in(seed, 0, 9) == 0)
        spec = ms_spec_find(model, 'T', random_in(seed, 1, 3));
    add_byte(wire, spec ? MS_ESCAPE : (uint8_t)random_in(seed, 0xB0, 0xC8));
    add_byte(wire, spec ? (uint8_t)spec->letter : (uint8_t)random_in(seed, 0xA1, 0xFE));
    if (spec && spec->code)
        add_byte(wire, spec->code);
    for (size_t i = 0; spec && ms_parameter_bytes(model, spec, i); i++) {
        if (ms_parameter_bytes(model, spec, i) == 2)
            add_byte(wire, 0);
        add_byte(wire, (uint8_t)random_in(seed, 0, random_in(seed, 0, 1) ? 7 : 120));
    }
}

/* In the text protocol, so that it is a script's line too. */
static void add_m_display_command(uint64_t *seed, struct wire *wire)
{
    static const char *const likely[] = {"Delay 700",
                                         "RunScript long.txt",
                                         "EnableTouch",
                                         "TouchArea 7 0 0 60 60",
                                         "Color 80FF8040",
                                         "FillCircle 130 130 99",
                                         "Layer 1",
                                         "Layer 0",
                                         "CreateLayer 9 9 300 200 1",
                                         "Clear 100 100 90 90",
                                         "EnableFlush",
                                         "FontSize 1500",
                                         "FillText 0 260 W"};
    size_t index = (size_t)random_in(seed, 0, 2 * ARRAY_LENGTH(likely));
    struct md_command command = random_command(seed);
    if (index >= ARRAY_LENGTH(likely)) {
        md_encode_command(&command, (struct md_mode){0}, (struct md_sink){add_byte, wire});
        return;
    }
    add_byte(wire, '\n');
    for (const char *at = likely[index]; *at; at++)
        add_byte(wire, (uint8_t)*at);
    add_byte(wire, '\r');
}

static void add_command(struct chance *chance, const struct display *display, struct wire *wire)
{
    enum family_id family = display->family->dialect(display).family;
    if (family == FAMILY_MDISPLAY) {
        add_m_display_command(&chance->seed, wire);
    } else if (family == FAMILY_HD44780 &&
               chance->backpack.backpack == &backpacks[BACKPACK_BRIDGE]) {
        struct bridge_frame frame = random_bridge_frame(&chance->seed);
        for (size_t i = 0; i < sizeof frame; i++)
            add_byte(wire, ((const uint8_t *)&frame)[i]);
    } else if (family == FAMILY_HD44780) {
        struct bp_command command = random_backpack_command(&chance->seed, &chance->backpack);
        for (size_t i = 0; i < command.length; i++)
            add_byte(wire, command.bytes[i]);
    } else {
        add_misung_command(&chance->seed, family == FAMILY_MM21CE ? &ms_mm21ce : &ms_msmf320240,
                           wire);
    }
}

static void send_as_host(struct daemon *daemon, struct chance *chance)
{
    struct wire *unsent = &chance->unsent;
    struct wire marked = {0};
    for (int count = random_in(&chance->seed, 1, 3); count > 0 && unsent->length < 200; count--)
        add_command(chance, daemon->pump.display, unsent);
    size_t length =
        unsent->length - (size_t)random_in(&chance->seed, 0, min_int(3, (int)unsent->length - 1));
    for (size_t i = 0; i < length; i++) {
        add_byte(&marked, unsent->bytes[i]);
        if (unsent->bytes[i] == 0xFF)
            add_byte(&marked, 0xFF);
    }
    memmove(unsent->bytes, unsent->bytes + length, unsent->length -= length);
    receive(daemon, marked.bytes, marked.length);
}

static void write_line(FILE *text, struct chance *chance, const struct display *display)
{
    struct wire wire = {0};
    add_command(chance, display, &wire);
    if (random_in(&chance->seed, 0, 5) == 0)
        fputs("Delay 400", text);
    else if (!display->screen->dots)
        fprintf(text, "%.*s", min_int((int)wire.length - 2, 300), wire.bytes + 1);
    else
        for (size_t i = 0; i < wire.length; i++)
            fprintf(text, "%02X ", wire.bytes[i]);
}

static void apply(struct daemon *daemon, enum event_kind kind, enum origin origin, int value)
{
    pump_apply(&daemon->pump, (struct event){kind, origin, .value = value});
}

/* A command of its own, or else a script of so many lines. */
static void type(struct daemon *daemon, struct chance *chance, enum origin origin, int lines)
{
    struct task *task = &daemon->pump.display->tasks[origin];
    char *text = daemon->texts[origin];
    if (task->active)
        return;
    FILE *stream = fmemopen(text, sizeof daemon->texts[origin], "w");
    for (int i = 0; i < max_int(lines, 1); i++) {
        fputs(i > 0 ? "\n" : "", stream);
        write_line(stream, chance, daemon->pump.display);
    }
    fclose(stream);
    apply(daemon, EVENT_START, origin, 0);
    if (lines > 0)
        task_queue_script(task, fmemopen(text, strlen(text), "r"), "script", &task->cause);
    else
        task_queue_line(task, &(struct script_line){.text = text, .length = strlen(text)});
}

static void reset_from_the_workbench(struct daemon *daemon)
{
    struct display *display = daemon->pump.display;
    struct task *task = &display->tasks[ORIGIN_WORKBENCH];
    const char *line = display->family->reset_line;
    if (task->active)
        return;
    apply(daemon, EVENT_START, ORIGIN_WORKBENCH, 0);
    if (line)
        task_queue_line(task, &(struct script_line){.text = line, .length = strlen(line)});
    else
        apply(daemon, EVENT_RESET, ORIGIN_WORKBENCH, 0);
}

static void let_something_happen(struct daemon *daemon, struct chance *chance)
{
    const struct display *display = daemon->pump.display;
    struct link *link = &daemon->link;
    uint64_t *seed = &chance->seed;
    int what = random_in(seed, 0, 99);
    int x = random_in(seed, 0, 99);
    if (what < 40) {
        send_as_host(daemon, chance);
    } else if (what < 55) {
        type(daemon, chance, what < 51 ? ORIGIN_WORKBENCH : ORIGIN_SCRIPT, what < 47 ? 0 : 4);
    } else if (what < 70 && display->family->touch) {
        pump_touch(&daemon->pump, (enum touch_phase)random_in(seed, TOUCH_DOWN, TOUCH_LOST), x, x);
    } else if (what < 73 && (display->host_is_off || x < 20)) {
        pump_follow_supply(&daemon->pump, !daemon->pump.supply_is_on);
    } else if (what < 88) {
        simulated.now += what == 87 ? 70 * SECOND : (uint64_t)x * 15 * MILLISECOND;
    } else if (what < 90) {
        receive(daemon, BYTES("\xFF\0\0"));
    } else if (what < 92) {
        link->host_has_left = true;
    } else if (what < 94) {
        link_orphan_input(link);
        replies_clear(link->queue);
        link->connected = x > 20;
        link->opened_midway = x > 80;
    } else if (what < 96) {
        apply(daemon, EVENT_DENSITY, ORIGIN_DAEMON, display->screen->dots ? 1 : 1 + x % 2);
    } else if (what < 98) {
        apply(daemon, what == 96 ? EVENT_STOP : EVENT_RECOGNISED,
              what == 96 ? ORIGIN_WORKBENCH : ORIGIN_DAEMON, 0);
    } else {
        reset_from_the_workbench(daemon);
    }
    for (int slices = random_in(seed, 0, 2); slices > 0; slices--)
        run_a_slice(daemon);
}

static size_t save(struct display *display, char **bytes)
{
    size_t length;
    struct archive archive = {.stream = open_memstream(bytes, &length)};
    display_archive(display, &archive);
    fclose(archive.stream);
    return length;
}

/* Loading it once makes the bounds of each layer's ink tight, which they need not be. */
static size_t save_normalised(struct display *display, char **bytes)
{
    struct display_config config = display->config;
    struct display *copy;
    struct cause cause;
    char *first;
    config.state = NULL;
    struct archive archive = {.format = ARCHIVE_FORMAT, .length = save(display, &first)};
    archive.next = (const uint8_t *)first;
    assert_int_equal(display_create(&copy, &config, NULL, 0, &cause), 0);
    display_archive(copy, &archive);
    size_t length = save(copy, bytes);
    display_destroy(copy);
    free(first);
    return length;
}

/* The journal has one time for a burst of commands, which lasts a slice at most. */
static void expect_same_burst(uint64_t *live, uint64_t restored)
{
    assert_in_range(*live - restored, 0, 5 * MILLISECOND);
    *live = restored;
}

static void expect_alike(const struct daemon *a, const struct daemon *b, uint64_t round)
{
    struct rig rigs[] = {{.display = a->pump.display}, {.display = b->pump.display}};
    char *states[2];
    size_t lengths[2];
    expect_same_burst(&a->pump.display->heard_at, b->pump.display->heard_at);
    expect_same_burst(&a->pump.display->guess.shown_at, b->pump.display->guess.shown_at);
    bool has_same_picture = rig_same_picture(&rigs[0], &rigs[1]);
    for (int i = 0; i < 2; i++)
        lengths[i] = save_normalised(rigs[i].display, &states[i]);
    bool has_same_state = lengths[0] == lengths[1] && memcmp(states[0], states[1], lengths[0]) == 0;
    bool has_same_replies =
        a->delivered.length == b->delivered.length &&
        memcmp(a->delivered.bytes, b->delivered.bytes, a->delivered.length) == 0;
    free(states[0]);
    free(states[1]);
    if (!has_same_picture || !has_same_state || !has_same_replies)
        fail_msg("round %d: picture %d, state %d, replies %d", (int)round, has_same_picture,
                 has_same_state, has_same_replies);
}

/* The one that runs on is only told what any restart means: other tasks and the finger end. */
static struct daemon *restore_beside(struct daemon *live, struct chance *chance)
{
    struct display *display = live->pump.display;
    simulated.tick = 0;
    run_a_slice(live); /* which ends any drawing, since time stands still */
    if (random_in(&chance->seed, 0, 1))
        send_as_host(live, chance);
    if (random_in(&chance->seed, 0, 3) == 0) /* an exit, and not a kill */
        daemon_stop_keeping(live);
    struct daemon *restored = daemon_start(&display->config, live);
    const struct finger *finger = &restored->pump.display->finger;
    assert_int_equal(restored->outcome, RESTORE_WARM);
    assert_int_equal(finger->host_awaits_up, display->finger.host_awaits_up);
    daemon_stop_keeping(live);
    apply(live, EVENT_RESTART, ORIGIN_DAEMON, false);
    if (finger->host_awaits_up)
        pump_touch(&live->pump, TOUCH_LEFT_DOWN, finger->told_x, finger->told_y);
    if (!live->link.connected)
        link_orphan_input(&live->link);
    live->link.host_has_left = live->link.opened_midway = false;
    live->pump.supply_is_on = restored->pump.supply_is_on;
    live->pump.noise = 0;
    live->link.input.total = restored->link.input.total;
    live->pump.may_hold_half_a_frame = restored->pump.may_hold_half_a_frame = true;
    restored->pump.display->last_turn = display->last_turn;
    live->delivered.length = 0;
    return restored;
}

static void play_round(struct rig *rig, uint64_t round)
{
    static struct chance chance;
    struct display_config config = rig->options.display;
    char startup[64];
    snprintf(startup, sizeof startup, "%s/startup.txt", rig->card);
    config.startup = round % 3 == 0 ? startup : NULL;
    config.senses_host_power = true;
    chance = (struct chance){
        round, {&backpacks[config.variant], .screenful = BP_SCREENFUL_LIMIT}, {{0}, 0}};
    simulated.now = 100 * SECOND;
    simulated.tick = 0;
    struct daemon *live = daemon_start(&config, NULL);
    apply(live, EVENT_START, round % 4 == 0 ? ORIGIN_DEMO : ORIGIN_STARTUP, 0);
    for (int i = 0; i < 2; i++) { /* the first ends the demo, and the second leaves a state */
        run_a_slice(live);
        if (config.startup) /* a reset would wipe what it drew */
            apply(live, EVENT_START, ORIGIN_WORKBENCH, 0);
        else
            reset_from_the_workbench(live);
    }
    for (int life = 0; life < 3; life++) {
        simulated.tick = (uint64_t)random_in(&chance.seed, 0, 2) * 350;
        for (int count = random_in(&chance.seed, 0, 70); count > 0; count--)
            let_something_happen(live, &chance);
        struct daemon *restored = restore_beside(live, &chance);
        expect_alike(live, restored, round);

        static struct chance same_chance;
        uint64_t now = simulated.now;
        same_chance = chance;
        for (int count = 0; count < 25; count++)
            let_something_happen(live, &same_chance);
        simulated.now = now;
        for (int count = 0; count < 25; count++)
            let_something_happen(restored, &chance);
        expect_alike(live, restored, round);
        daemon_destroy(live);
        live = restored;
    }
    daemon_destroy(live);
}

static void play_rounds(const char *model, uint64_t count, unsigned kinds_left_out)
{
    const char *rounds = getenv("ROUNDS");
    bool is_lcd = strstr(model, "hd44780") != NULL;
    kinds_applied = 0;
    for (uint64_t round = 0; round < (rounds ? strtoull(rounds, NULL, 10) : count); round++) {
        struct rig *rig = is_lcd
                              ? rig_create_backpack(model, backpacks[round % BACKPACK_COUNT].name)
                              : rig_create(model, NULL);
        rig_write_sample_files(rig);
        rig_write_file(rig, "long.txt",
                       BYTES("Color 80FF\nDelay 900\n\nFillCircle 9 9 70\nDelay 900\nLayer 1"));
        rig_write_file(rig, "startup.txt",
                       BYTES("?\nCreateLayer 0 0 99 99 2\n?FillCircle 9 9 9\n41\n? 42"));
        play_round(rig, round);
        rig_destroy(rig);
    }
    assert_int_equal(kinds_applied, (2U << EVENT_POWER) - 1 - kinds_left_out);
}

TEST(an_m_display_is_restored_after_any_events)
{
    play_rounds("mdp043n", 40, 1U << EVENT_RESET);
}

TEST(so_are_the_misung_controllers)
{
    play_rounds("msmf320240", 40, 1U << EVENT_DRAW_ON);
    play_rounds("mm21ce", 20, 1U << EVENT_DRAW_ON | 1U << EVENT_TOUCH);
}

TEST(so_is_a_character_lcd_behind_each_backpack)
{
    play_rounds("hd44780-20x4", 5 * (uint64_t)BACKPACK_COUNT,
                1U << EVENT_DRAW_ON | 1U << EVENT_TOUCH);
}

static struct daemon *dying, *next;

static void die_of_a_fault(void)
{
    struct state_file file = {0};
    struct cause cause;
    before_drawing_on = NULL;
    snprintf(file.path, sizeof file.path, "%s/state", dying->folder);
    assert_int_equal(state_file_open(&file, &cause), 0);
    state_file_set(&file, FIELD_STRIKES, (struct field_value){0, DAEMON_FAULTED});
    state_file_close(&file);
    next = daemon_start(&dying->pump.display->config, dying);
}

TEST(a_slow_drawing_that_the_daemon_died_in_is_refused)
{
    struct rig *rig = rig_create_dense(4);
    simulated.tick = 1;
    dying = daemon_start(&rig->options.display, NULL);
    before_drawing_on = die_of_a_fault;
    receive(dying,
            BYTES("Ping\rRadialGradient 0 0 FF 999 FF00\rFillCircle 0 0 999\rSetPixel 1 1 FF\r"));
    run_a_slice(dying);
    assert_non_null(next);
    run_a_slice(next);
    assert_string_equal((char *)next->delivered.bytes,
                        "\nAck 0000\r\nAck 0000\r\nNak FFFF\r\nAck 0000\r");
    assert_int_equal(box_area(rig_ink(&(struct rig){.display = next->pump.display})), 1);
    daemon_destroy(next);
    daemon_destroy(dying);
    rig_destroy(rig);
}

TEST(a_start_up_script_that_a_new_density_repeats_is_still_a_cold_start)
{
    struct rig *rig = rig_create("mdp043n", NULL);
    char startup[64];
    snprintf(startup, sizeof startup, "%s/startup.txt", rig->card);
    rig_write_file(rig, "startup.txt", BYTES("FillCircle 9 9 9"));
    rig->options.display.startup = startup;
    struct daemon *live = daemon_start(&rig->options.display, NULL);
    apply(live, EVENT_START, ORIGIN_STARTUP, 0);
    receive(live, BYTES("Noise\r"));
    run_a_slice(live);
    apply(live, EVENT_DENSITY, ORIGIN_DAEMON, 2);
    run_a_slice(live);
    struct daemon *restored = daemon_start(&rig->options.display, live);
    assert_int_equal(restored->outcome, RESTORE_COLD);
    daemon_destroy(restored);
    daemon_destroy(live);
    rig_destroy(rig);
}

TEST(a_move_that_waits_over_a_checkpoint_uses_up_a_single_touch)
{
    static struct chance chance;
    struct rig *rig = rig_create("msmf320240", NULL);
    struct daemon *live = daemon_start(&rig->options.display, NULL);
    receive(live, BYTES("\033T\1"));
    run_a_slice(live);
    pump_touch(&live->pump, TOUCH_DOWN, 9, 9);
    receive(live, BYTES("\033T\3"));
    run_a_slice(live);
    pump_touch(&live->pump, TOUCH_MOVE, 30, 30);
    keeper_start(live->pump.keeper, live->pump.display, &live->link); /* which makes a checkpoint */
    simulated.now += SECOND;
    run_a_slice(live);
    assert_string_equal((char *)live->delivered.bytes, "009,009030,030");
    struct daemon *restored = restore_beside(live, &chance);
    expect_alike(live, restored, 0);
    daemon_destroy(restored);
    daemon_destroy(live);
    rig_destroy(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_m_display_is_restored_after_any_events),
        cmocka_unit_test(so_are_the_misung_controllers),
        cmocka_unit_test(so_is_a_character_lcd_behind_each_backpack),
        cmocka_unit_test(a_slow_drawing_that_the_daemon_died_in_is_refused),
        cmocka_unit_test(a_start_up_script_that_a_new_density_repeats_is_still_a_cold_start),
        cmocka_unit_test(a_move_that_waits_over_a_checkpoint_uses_up_a_single_touch),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
