/* What the files that read the options share. */
#pragma once

#include "daemon/config/option_table.h"

/* options.c. The text lasts until options_finish(). NULL if there is no memory. */
char *options_keep(struct options *options, const char *format, ...) PRINTF_LIKE(2);
void options_warn(struct options *options, const char *format, ...) PRINTF_LIKE(2);

/* command_line.c */
int command_line_apply(struct options *options, int argc, char *argv[], struct cause *cause);

/* config_line.c */
struct config_line {
    const char *name;
    size_t name_length;
    const char *value; /* the rest of the line */
};

size_t config_line_length_before_comment(const char *text, size_t length);
struct config_line config_line_split(const char *text);

/* Takes the quotes and a ; comment off a value, in place. */
int config_line_bare_value(char *value, struct cause *cause);

/* config_file.c. A file is read once, since it may be a pipe. */
struct config_file {
    struct numbered_line {
        char *text;
        unsigned number;
        int error; /* of decoding it */
    } * lines;
    size_t count;
};

/* The file arrives zeroed. Call config_file_finish() after a failure too. */
int config_file_read(struct config_file *file, const char *path, struct cause *cause);
void config_file_finish(struct config_file *file);

/* Applies every line that is right, and keeps the first mistake in the options. With a model, it
 * warns of the lines that only other models take, and leaves them out. */
void config_file_apply(const struct config_file *file, struct options *options,
                       const struct model *model);

/* Makes the cause the options' mistake, on the line of that option if the file has one. */
void config_file_blame(const struct config_file *file, struct options *options, const char *option,
                       const struct cause *cause);

/* combination.c. After a failure, `culprit` is the option that needs something else, or NULL. */
int combination_settle(struct options *options, const char **culprit, struct cause *cause);

/* boot_folder.c. Sets `boot_folder` and `config` if the folder, which may be NULL, exists. */
int boot_folder_open(struct options *options, const char *folder, struct cause *cause);

/* Looks for the configuration file, and for the copy that Notepad saves under another name. */
int boot_folder_check_config(struct options *options, struct cause *cause);
int boot_folder_add_defaults(struct options *options, struct cause *cause);
