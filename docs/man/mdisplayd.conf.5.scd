mdisplayd.conf(5)

# NAME

mdisplayd.conf - options of the mdisplayd service

# DESCRIPTION

_/etc/mdisplayd.conf_ holds one option of *mdisplayd*(1) a line, without its
dashes:

	model = mdp043n++
serial = /dev/ttyAMA0++
rs485 = yes

Flags take *yes* or *no*. A *#* starts a comment, so put double quotes around a
value that contains one. *replay*, *script*, *learn*, *check*, *detect* and
*config* are for the command line only, and the command line wins over the file.

Give only one of *serial*, *pty* and *listen*.

A mistake stops the service, with the line's number in the journal.

# SERVICES

*mdisplayd.service* uses the file as it is. *mdisplayd-dev.service* listens on
the PTY _/run/mdisplayd/tty_ instead, which the group *dialout* may open.

Both keep the screen over a restart, in _/run/mdisplayd/resume_, whatever
*resume* says. Without a *startup* line, *mdisplayd.service* runs
_/var/lib/mdisplayd/state/startup.txt_ if it exists.

Both can write only to _/run/mdisplayd_ and _/var/lib/mdisplayd/state_.

# SEE ALSO

*mdisplayd*(1)
