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
    if (advice_is_for_sd_card())
        return _("card/init.txt on the SD card");
    return ours->has_card ? _("init.txt on the card")
                          : _("init.txt, in a folder that --card names");
}

static void add_words(struct dialect dialect, struct dialect_words *words)
{
    static const char *const remarks[2][2] = {
        {N_(", text protocol, no checksum"), N_(", text protocol, with checksum")},
        {N_(", binary protocol, no checksum"), N_(", binary protocol, with checksum")},
    };
    words->remark = remarks[dialect.mode.binary][dialect.mode.checksum];
}

static void advise_on_mode(struct advice *advice, struct md_mode host, const struct setup *ours)
{
    struct md_mode now = ours->dialect.mode;
    bool adds_checksum = host.checksum && !now.checksum;
    if (host.binary != now.binary && adds_checksum)
        advice_add_cure(advice, _("Write \"%s\" and \"EnableChecksum\" in %s."),
                        protocol_line(host), init_file(ours));
    else if (host.binary != now.binary || adds_checksum)
        advice_add_cure(advice, _("Write \"%s\" in %s."),
                        adds_checksum ? "EnableChecksum" : protocol_line(host), init_file(ours));
    if (now.checksum && !host.checksum)
        advice_add_cure(advice, _("Remove \"EnableChecksum\" from %s."), init_file(ours));
}

static bool advise(struct advice *advice, struct dialect host, const struct setup *ours)
{
    static const char *const causes[2][2] = {
        {N_("The host speaks the text protocol, without checksums"),
         N_("The host speaks the text protocol, with checksums")},
        {N_("The host speaks the binary protocol, without checksums"),
         N_("The host speaks the binary protocol, with checksums")},
    };
    if (ours->dialect.family != FAMILY_MDISPLAY) {
        if (host.mode.binary || host.mode.checksum)
            advise_on_mode(advice, host.mode, ours);
        return false;
    }
    if (host.lacks_cr) {
        advice_set_cause(advice, _("The host ends its commands with LF alone"));
        advice_add_cure(advice, _("End each with CR (0D)."));
        return true;
    }
    advice_set_cause(advice, "%s", _(causes[host.mode.binary][host.mode.checksum]));
    advise_on_mode(advice, host.mode, ours);
    advice_add_restart(advice);
    return true;
}

static void advise_on_line(struct advice *advice, const struct line_settings *host,
                           const struct setup *ours)
{
    advice_add_cure(advice, _("Write \"%s\" in %s."), serial_line(host).text, init_file(ours));
}

static void print_card_lines(FILE *stream, struct dialect host, const struct line_settings *line)
{
    fprintf(stream, "\n%s\n\n    %s\n    %s\n%s\n",
            advice_is_for_sd_card() ? _("In card/init.txt on the SD card:")
                                    : _("In init.txt on the card:"),
            serial_line(line).text, protocol_line(host.mode),
            host.mode.checksum ? "    EnableChecksum\n" : "");
}

static void print_remarks(FILE *stream, const struct sample *sample, const struct fit *fit)
{
    (void)sample;
    fputs(_("The commands do not tell the screen's size: mdp070n is 800x480, mdp056n 640x480 and\n"
            "mdp043n 480x272.\n"),
          stream);
    if (fit->dialect.lacks_cr)
        fputs(_("The host ends its commands with LF alone. It must end them with CR.\n"), stream);
}

const struct family_wording mdisplay_wording = {
    .name = N_("an M Display"),
    .usual_model = "mdp070n",
    .add_words = add_words,
    .advise_on_dialect = advise,
    .advise_on_line = advise_on_line,
    .print_card_lines = print_card_lines,
    .print_remarks = print_remarks,
};
