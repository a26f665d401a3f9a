/* Cuts a font down to the characters that an application uses, so that it loads quickly. */
#pragma once

int command_subset_font(const char *characters_path, const char *font_path,
                        const char *output_path);
