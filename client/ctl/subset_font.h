/* Cuts a font down to the characters that an application uses, so that it loads quickly. */
#pragma once

/* `encoding` may be NULL. */
int command_subset_font(const char *characters_path, const char *encoding, const char *font_path,
                        const char *output_path);
