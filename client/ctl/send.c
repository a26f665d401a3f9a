#include "client/ctl/send.h"

#include "client/connection.h"
#include "client/ctl/clock.h"
#include "client/ctl/complain.h"
#include "protocol/mdisplay/encode.h"
#include "protocol/mdisplay/parse.h"
#include "protocol/script.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static const char *advice_for(const struct session *session, MD_Status status)
{
    switch (status) {
    case MD_Status_Timeout:
    case MD_Status_BadReply:
        if (session->is_tcp)
            return "check that it is an M Display, and that --binary and --checksum match init.txt";
        return "check the wiring and the baud rate, and that --binary and --checksum match "
               "init.txt";
    case MD_Status_ChecksumError:
        return session->mode.checksum ? "the line is noisy" : "the display expects --checksum";
    case MD_Status_WrongArgumentCount:
        return session->mode.checksum ? "the display may not expect --checksum" : "";
    case MD_Status_SerialError:
        return "check the baud rate and --format";
    case MD_Status_PortError:
        if (session->is_tcp && (errno == ECONNRESET || errno == EPIPE))
            return "the display closed the connection; it may have another host, or its --allow "
                   "may lack this one";
        return strerror(errno);
    default:
        return "";
    }
}

static void discard(void *context, uint8_t byte)
{
    (void)context, (void)byte;
}

int send_line(const struct session *session, const char *line, struct cause *cause)
{
    static struct md_parser parser;
    struct md_command command;
    struct cause fault;
    size_t length = strlen(line);
    bool parsed = md_parse_text(&parser, line, length, &command, &fault) == 0;
    /* Text goes out as typed, faults included, so that it is the display that judges it. */
    if (!session->mode.binary && strpbrk(line, "\r\n"))
        return FAIL(cause, EXIT_REFUSED, "not sent: a line break would end the command");
    if (session->mode.binary && !parsed)
        return FAIL(cause, EXIT_REFUSED, "not sent: %s", fault.text);

    int opcode = parsed ? command.spec->opcode : MD_OP_PING;
    MD_SetTimeout(opcode == MD_OP_RUN_SCRIPT ? session->script_timeout : session->timeout);
    MD_Status status =
        session->mode.binary
            ? md_client_execute(&command)
            : md_client_execute_raw((const uint8_t *)line, length,
                                    opcode == MD_OP_DELAY ? command.args[0].word : 0);
    if (status == MD_Status_Success)
        return 0;
    /* Whatever else the parser takes, the encoder does too. */
    if (session->mode.binary &&
        !md_encode_command(&command, session->mode, (struct md_sink){discard, NULL}))
        return FAIL(cause, EXIT_REFUSED, "not sent: binary reals run from -3276.8 to 3276.7");

    bool answered = status < MD_Status_Timeout || status == MD_Status_Unspecified;
    const char *detail =
        !parsed && status <= MD_Status_InvalidArgument ? fault.text : advice_for(session, status);
    cause_set(cause, "%s%s%s", MD_StatusText(status), *detail ? ": " : "", detail);
    if (answered)
        cause_prefix(cause, "Nak %04X", status);
    return answered ? EXIT_REFUSED : EXIT_NO_REPLY;
}

/* The shell has already split the words, so keep each one whole. */
static void write_word(FILE *line, const char *word)
{
    bool needs_quotes = !*word || strpbrk(word, " \t\"\\");
    fputs(needs_quotes ? " \"" : " ", line);
    for (; *word; word++) {
        if (*word == '"' || *word == '\\')
            fputc('\\', line);
        fputc(*word, line);
    }
    fputs(needs_quotes ? "\"" : "", line);
}

int command_send(const struct session *session, int count, char *words[])
{
    struct cause cause;
    char *line;
    size_t length;
    FILE *stream = open_memstream(&line, &length);
    if (!stream)
        return complain(EXIT_FAILURE, "out of memory");
    fputs(words[0], stream);
    for (int i = 1; i < count; i++)
        write_word(stream, words[i]);
    int status = fclose(stream) == 0 ? send_line(session, line, &cause)
                                     : FAIL(&cause, EXIT_FAILURE, "out of memory");
    free(line);
    if (status == 0)
        puts("Ack 0000");
    return status == 0 ? 0 : complain(status, "%s", cause.text);
}

int command_run(const struct session *session, const char *path)
{
    FILE *stream = fopen(strcmp(path, "-") == 0 ? "/dev/stdin" : path, "re");
    struct script *script;
    struct script_line line;
    struct cause cause;
    if (!stream)
        return complain(EXIT_FAILURE, "cannot read %s: %s", path, strerror(errno));
    if (script_open(&script, stream, SCRIPT_SIZE_LIMIT, KOREAN_ANSI, &cause) < 0)
        return complain(EXIT_FAILURE, "%s: %s", path, cause.text);
    int status = 0;
    for (int result; status == 0 && (result = script_next(script, &line, &cause)) != 0;)
        status = result < 0        ? EXIT_FAILURE
                 : line.length > 0 ? send_line(session, line.text, &cause)
                                   : 0;
    if (status != 0)
        fprintf(stderr, "%s:%u: %s\n", path, script_line_number(script), cause.text);
    script_close(script);
    return status;
}

int command_ping(const struct session *session, unsigned count)
{
    for (unsigned i = 0; i < count; i++) {
        struct cause cause;
        uint64_t start = time_now();
        int status = send_line(session, "Ping", &cause);
        if (status != 0)
            return complain(status, "%s", cause.text);
        printf("Ack 0000 in %.2f ms\n", (double)(time_now() - start) / MILLISECOND);
    }
    return 0;
}
