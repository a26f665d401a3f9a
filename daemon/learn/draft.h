/* Writes a lesson as a start-up script, for a person to review. */
#pragma once

#include "daemon/learn/lesson.h"

/* A learnt script's first line goes on with the model. --check looks for these. */
#define DRAFT_TITLE "# Learnt by mdisplayd --learn, for the model "
#define DRAFT_TITLE_WITHOUT_MARKS "# What the host sent to its " /* as earlier releases had it */

/* A file_writer. Shorten the lesson first. */
int draft_write(void *lesson, FILE *stream);
