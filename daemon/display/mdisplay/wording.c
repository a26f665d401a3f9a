/* What the diagnosis and --detect say to the owner of an M Display's host. */
#include "daemon/display/mdisplay/mdisplay.h"

static struct phrase serial_line(const struct line_settings *line)
{
    return phrase("Serial %u %s %u", (unsigned)line->baud, parity_name(line->parity),
                  line->stop_bits);
}

static const char *protocol_line(struct md_mode mode)
{
    return mode.binary ? "Protocol Binary" : "Protocol UTF-8";
}

static const char *init_file(const struct setup *ours)
{
    return ours->has_card ? "init.txt on the card" : "init.txt, in a folder that --card names";
}

static void add_words(struct dialect dialect, struct dialect_words *words)
{
    static const char *const remarks[2][2] = {
        {", text protocol, no checksum", ", text protocol, with checksum"},
        {", binary protocol, no checksum", ", binary protocol, with checksum"},
    };
    words->remark = remarks[dialect.mode.binary][dialect.mode.checksum];
}

static void advise_on_mode(struct advice *advice, struct md_mode host, const struct setup *ours)
{
    struct md_mode now = ours->dialect.mode;
    bool adds_checksum = host.checksum && !now.checksum;
    if (host.binary != now.binary)
        advice_add_cure(advice, "Write \"%s\"%s in %s", protocol_line(host),
                        adds_checksum ? " and \"EnableChecksum\"" : "", init_file(ours));
    else if (adds_checksum)
        advice_add_cure(advice, "Write \"EnableChecksum\" in %s", init_file(ours));
    if (now.checksum && !host.checksum)
        advice_add_cure(advice, "%s \"EnableChecksum\" from init.txt",
                        host.binary != now.binary ? ", remove" : "Remove");
}

static bool advise(struct advice *advice, struct dialect host, const struct setup *ours)
{
    if (ours->dialect.family != FAMILY_MDISPLAY) {
        if (host.mode.binary || host.mode.checksum) {
            advise_on_mode(advice, host.mode, ours);
            advice_add_cure(advice, ". ");
        }
        return false;
    }
    if (host.lacks_cr) {
        advice_set_cause(advice, "The host ends its commands with LF alone");
        advice_add_cure(advice, "End each with CR (0D).");
        return true;
    }
    advice_set_cause(advice, "The host speaks the %s protocol, %s checksums",
                     host.mode.binary ? "binary" : "text", host.mode.checksum ? "with" : "without");
    advise_on_mode(advice, host.mode, ours);
    advice_add_cure(advice, ", and restart mdisplayd.");
    return true;
}

static void advise_on_line(struct advice *advice, const struct line_settings *host,
                           const struct setup *ours)
{
    advice_add_cure(advice, "Write \"%s\" in %s, and restart mdisplayd. ", serial_line(host).text,
                    init_file(ours));
}

static void print_card_lines(FILE *stream, struct dialect host, const struct line_settings *line)
{
    fprintf(stream, "\nIn init.txt on the card:\n\n    %s\n    %s\n%s\n", serial_line(line).text,
            protocol_line(host.mode), host.mode.checksum ? "    EnableChecksum\n" : "");
}

static void print_remarks(FILE *stream, const struct sample *sample, const struct fit *fit)
{
    (void)sample;
    fputs("The commands do not tell the screen's size: mdp070n is 800x480, mdp056n 640x480 and\n"
          "mdp043n 480x272.\n",
          stream);
    if (fit->dialect.lacks_cr)
        fputs("The host ends its commands with LF alone. It must end them with CR.\n", stream);
}

const struct family_wording mdisplay_wording = {
    .name = "an M Display",
    .usual_model = "mdp070n",
    .add_words = add_words,
    .advise_on_dialect = advise,
    .advise_on_line = advise_on_line,
    .print_card_lines = print_card_lines,
    .print_remarks = print_remarks,
};
