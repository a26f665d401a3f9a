mdisplayctl(1)

# NAME

mdisplayctl - talk to an M Display, real or emulated

# SYNOPSIS

*mdisplayctl* [_option_]... _command_ [_argument_]...

# COMMANDS

*send* _command_ [_argument_]...
	Send one command. Further arguments are quoted as needed.

*run* _file_
	Send each line of a local script, or of stdin for *-*. The first failing
	line stops it.

*ping* [_count_]
	Check the link, and time it.

*prompt*
	Type commands, with history, completion and *help*.

*subset-font* _text_ _font_ _output_
	Write a copy of a font with only the characters in the file _text_. This
	needs no display. A font that is cut short, lacks a table that *LoadFont*
	needs or has no outlines is refused, and nothing is written.

# OPTIONS

*-p*, *--port* _device_
	The serial port, the PTY, or *tcp:*_host_:_port_ with an IPv6 address in
	brackets. The default is *$MDISPLAY_PORT*. A bare name such as _ttyUSB0_ is
	in _/dev_, unless the current folder has such a file.

*-b*, *--baud* _rate_
	The default is 115200.

*--format* _format_
	*8N1* (the default), *8O1*, *8E1*, *8N2*, *8O2* or *8E2*.

*--binary*, *--checksum*
	Use the binary protocol, or checksums. They must match the display's
	_init.txt_.

*-t*, *--timeout* _milliseconds_
	The default is 5000, and 60000 for *RunScript*. A *Delay* adds its own time.

*--encoding* _name_
	The code page of *subset-font*'s _text_, by its name in *iconv -l*. Without
	it, a file that is not Unicode is read as Korean, with a warning.

Options may follow the command, except for *send*.

# FILES

_$XDG_RUNTIME_DIR/mdisplayctl-\*_, or in _/tmp_
	An empty file that a run leaves if a reply may still come, so that the next
	run on that port does not take it for its own.

# EXIT STATUS

0 on success, 1 after a Nak or a local failure, 2 after bad usage, 3 when no
usable reply came.

# SEE ALSO

*mdisplayd*(1)
