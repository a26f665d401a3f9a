/* What runs in the service's place. An int is the exit status. */
#pragma once

#include "daemon/config/options.h"

/* Lists what the daemon would find, with a cure for each problem. */
int check_run(const struct options *options);

/* Listens to a host at one setting after another, and prints the lines that suit it. */
int detect_run(const struct options *options);

/* `mdisplayd --learn` on its own: takes an installer through learning. */
int guide_run(const struct options *options);

/* The same as detect_run(), guided on the panel. Returns false if the daemon must exit after it. */
bool detect_job_run(const struct options *options);

/* Shows the options' mistake on the panel until a signal comes. */
int mistake_run(const struct options *options);
