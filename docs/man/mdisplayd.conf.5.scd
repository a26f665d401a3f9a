mdisplayd.conf(5)

# NAME

mdisplayd.conf - options of the mdisplayd service

# DESCRIPTION

_/etc/mdisplayd.conf_ holds one option of *mdisplayd*(1) a line, without its
dashes:

	model = mdp043n++
serial = /dev/ttyAMA0++
rs485 = yes

_name_*:* _value_ works too, and a name may have an underscore for a dash. Flags
take *yes* or *no*, *true* or *false*, *on* or *off*, *1* or *0*. A *#* starts a
comment, except before a colour, and so does a *;* at the start of a line or after
a space. Put single or double quotes around a value that contains one.

*replay*, *script*, *learn*, *fail-on*, *check*, *detect*, *config* and
*boot-folder* are for the command line only, and the command line wins over the file.

Give only one of *serial*, *pty*, *listen* and *connect*.

After a mistake the service does not answer the host. It shows the line and its
cure on the panel and in the journal, until it is restarted. An option that only
another model takes is left out with a warning.

# THE BOOT FOLDER

If _/boot/firmware/mdisplayd_ exists, the services read _mdisplayd.conf_ there
instead. Relative paths count from that folder, and its _card_ and _startup.txt_
are the defaults of *card* and *startup*. A *state* line is ignored.

A file named _detect_ or _learn_ there runs that job at the next start, guided on
the panel. It leaves _detect-result.txt_ or _learn-result.txt_.

# SERVICES

*mdisplayd.service* uses the file as it is. *mdisplayd-dev.service* listens on
the PTY _/run/mdisplayd/tty_ instead, which the group *dialout* may open.

Both keep the screen over a restart, in _/run/mdisplayd/resume_, whatever
*resume* says. Without a *startup* line, *mdisplayd.service* runs
_/var/lib/mdisplayd/state/startup.txt_ if it exists.

Both can write only to _/run/mdisplayd_, _/var/lib/mdisplayd/state_, the boot
folder and its outbox, _/run/mdisplayd-outbox_.

# SEE ALSO

*mdisplayd*(1)
