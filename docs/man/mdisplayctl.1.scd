mdisplayctl(1)

# NAME

mdisplayctl - talk to an M Display, real or emulated, and test screens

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

# TESTING A SCREEN

These commands work with every model of *mdisplayd*(1), while the firmware under
test holds its port. They ask the daemon's workbench, so start it with *--web*.
Each keeps trying until the timeout, also while the daemon is still starting. After
a failure it says what the screen shows instead. They need the package libcurl4,
which Debian 13 calls libcurl4t64.

An unconfirmed text, which a start-up script has drawn in the host's place, never
counts as having come. While the whole picture is in doubt, as after *--silence* or
during the demo, only *tap* _x_ _y_ can succeed.

*wait-text* [*--gone*] _text_
	Wait until _text_ is a part of a text on the screen, or with *--gone* until it
	is not. A blank screen satisfies *--gone*, even in the middle of a redraw, so
	first wait for something to come.

	A match may not cut a number or a word in two. A number includes its minus and
	its decimal point or comma, so "5 °C" is not found in "25 °C", "-5 °C" or
	"1.5 °C". A word is a run of letters that have capitals, so "connected" is not
	found in "disconnected", while Korean and Chinese match anywhere. Letter case
	and spaces count. Composed and decomposed Unicode are the same.

	A _text_ may start with a negative number. Put *--* before any other that
	starts with a minus.

*tap* _label_
	Wait until exactly one text on the screen is _label_, and tap its middle. With
	several, the failure lists their places. If an M Display's host has named any
	*TouchArea*, it also waits until one lies there.

*tap* _x_ _y_
	Tap that pixel.

	Both forms wait until the host would hear of the touch: it must be connected,
	and have turned touch reports on. Since a host may draw a key before it names
	its area, the place and its area must then stay the same for 100 ms, or for 500
	ms where an M Display has no area. The finger stays down for 100 ms.

*compare* [*--tolerance* _n_] _golden_ [_difference_]
	Wait until the screen equals the PNG file _golden_, whose alpha is ignored.
	With *--tolerance*, the red, green and blue of each pixel may be off by _n_, from
	0 to 254. After a failure, the PNG file _difference_ has the screen in grey and
	the pixels that differ in red. For _NAME.png_ the default is _NAME.diff.png_.

	Give the daemon *--fonts*, so that its pictures do not depend on the machine.

*compare --update* _golden_
	Write the screen to _golden_, once it has not changed for 300 ms. A blank screen
	holds still too, so wait for a text first.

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

*--web* [_address_:]_port_
	The workbench for *wait-text*, *tap* and *compare*, or its URL. The address
	defaults to 127.0.0.1, and the option to *$MDISPLAY_WEB*. If the daemon has a
	*--web-token*, put that in *$MDISPLAY_WEB_TOKEN*. No proxy is used.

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

*wait-text*, *tap* and *compare* exit with 1 when their time is up, and with 3 if
the workbench never answered or refused the request.

# SEE ALSO

*mdisplayd*(1)
