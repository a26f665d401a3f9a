mdisplayd(1)

# NAME

mdisplayd - stand in for a serial display module

# SYNOPSIS

*mdisplayd* [_option_]...

# DESCRIPTION

*mdisplayd* takes a display module's commands from a UART, a PTY or TCP, answers
as the module would, and draws on a DRM/KMS or fbdev panel. It logs to stderr.

The protocols are described in _/usr/share/doc/mdisplayd/docs_.

# THE DISPLAY

*--model* _name_
	*mdp070n* (the default), *mdp102n*, *mdp056n*, *mdp043n*, *msmf320240*,
	*mm21ce* or *hd44780-*_COLSxROWS_.

*--size* _WxH_
	Another screen size for an M Display.

*--card* _folder_
	Stands for the memory card. Only *--web-upload* writes to it.

*--fonts* _folder_
	Draw with the _.ttf_, _.otf_ and _.ttc_ files in this folder, and with no
	installed ones, so that pictures are the same on every machine. The first by
	name is the built-in font, and the others are fallbacks in that order.

*--state* _folder_
	Where saved settings live.

*--resume* _folder_
	Keep all that the host has told the display there, and go on from it after
	a restart. The folder should be in memory.

*--startup* _file_
	At a cold start, run this script as if the host had sent it. Its picture
	appears with the host's first valid command. A line that begins with *?*
	draws grey and hatched, as unconfirmed.

*--learn*
	Write that script from what the host sends, at exit, with *?* before all that
	it draws. On its own, guide root through this for the service.

*--host-power* _line_
	Sense the machine's supply on *gpio:*_n_, or on the UART's *cts*, *dsr* or
	*dcd*; a *!* before it inverts it. The display then goes off and on with the
	machine. The default is *none*.

*--silence* _seconds_
	Grey the picture after so long without a valid command. The default, 0,
	never does.

*--mono-colors* _RRGGBB_,_RRGGBB_
	The colours of a mono model's lit and unlit dots.

*--boot-page*
	Show image page 0 when an MSMF320240-2 starts.

*--quirks* _a_,_b_
	Other readings of the Misung manuals: *keep-korean*, and for the MM21CE
	*two-layers* and *prose-codes*. The default is *none*.

*--backpack* _name_
	An HD44780's serial backpack: *plain* (the default), *openlcd*, *serlcd*,
	*matrix-orbital*, *adafruit*, *newhaven*, *parallax*, *crystalfontz*,
	*comfile*, *pertelian*, *los-panel*, *picanlcd* or *lcdterm*. For a machine
	on the chip's own bus, *bridge* takes an Arduino Nano with the firmware
	_/usr/share/mdisplayd/firmware/bridge.hex_.

*--charset* _rom_
	An HD44780's characters: *a00*, *a02*, *cyrillic* or *crystalfontz*.

*--strict*
	Refuse what the real module would refuse, mdisplayd's own commands included.

# THE HOST

*--serial* _device_
	Listen on a UART, and wait for it while it is absent.

*--baud* _rate_
	Override the display's own baud rate.

*--rtscts*, *--rs485*
	Use the kernel's RTS/CTS or RS-485 mode. On a Pi's own UART, _config.txt_ must
	give it GPIO 16 and 17.

*--pty* _link_
	Create a PTY, and a symbolic link to it once the daemon is ready.

*--pty-group* _group_
	Let this group open the PTY.

*--pace*
	Make a PTY or TCP as slow as the serial line.

*--listen* [_address_:]_port_
	Take one host at a time over TCP. The address defaults to 127.0.0.1, and one
	of IPv6 stands in brackets.

*--allow* _a_,_b_
	The addresses and networks that may connect, such as _192.168.1.50_ or
	_10.0.0.0/8_. It is needed on any address but loopback.

*--connect* _host_:_port_
	Reach the host through a serial device server that listens there, and connect
	again whenever the connection ends.

*--replay* _file_
	Take wire bytes from a file, or from stdin for *-*. Write replies to stdout
	and exit.

*--script* _file_
	Run a script and exit.

*--fail-on* *nak*|*note*
	Exit with 1 if a command of the host or the script was refused, dropped or
	left unfinished; with *note*, also if one got a note. Everything still runs,
	and the log's last line names the first. With a live host, that is the status
	after SIGTERM.

# THE PANEL

*--output* _kind_
	*auto*, *drm*[:_device_], *fbdev*[:_device_] or *none*.

*--scale* _how_
	*auto*, *fit*, *integer*, *stretch* or *none*.

*--density* _n_
	Draw an M Display with _n_ by _n_ pixels for each of the host's: *auto*,
	which suits the panel, or 1 to 4. Above 1, _NAME@2x.png_ (or 3x, 4x) on the
	card stands in for _NAME.png_, and likewise for a JPEG. An explicit _n_
	also enlarges snapshots.

*--colors* _depth_
	An M Display's colours: *565*, *full*, or *auto*, which is *565* at density 1
	and *full* above it.

*--rotate* _degrees_
	Turn the picture clockwise by 0, 90, 180 or 270. The default, *auto*,
	follows the orientation that the kernel has for the panel.

*--margins* _top_,_right_,_bottom_,_left_
	Keep the picture and the status screen so many of the panel's pixels from its
	edges. The sides are those that a viewer sees, after *--rotate*. Touch follows.

*--connector* _name_
	Use this connector, even if it reads as disconnected.

*--mode* _WxH_[@_hz_]
	Use this video mode.

*--pixel-format* _name_
	*auto*, *xrgb8888* or *rgb565*.

*--backlight* _name_
	*auto*, *software*, or a device in _/sys/class/backlight_.

*--status-screen* *yes*|*no*
	Whether the panel says why no command comes, until the first one does.

*--language* *en*|*ko*
	The language of the status screen and of the advice in the log.

*--touch* _device_
	*auto*, *none*, or an evdev device.

*--touch-matrix* _A_,_B_,_C_,_D_,_E_,_F_
	Correct the touchscreen: x becomes Ax+By+C, and y becomes Dx+Ey+F.

*--snapshot* _file_
	Write the screen as a PNG at exit and on SIGUSR1.

# OTHER OPTIONS

*--config* _file_
	Read options from a file; see *mdisplayd.conf*(5).

*--boot-folder* _folder_
	If the folder exists, take _mdisplayd.conf_, _card_ and _startup.txt_ from it;
	see *mdisplayd.conf*(5).

*--check*
	List ports, cards, connectors, backlights, fonts and the card's settings,
	open the card's files, give a cure for each problem, and exit. On its own it
	checks the service's configuration, against its sandbox too.

*--detect*
	Listen to the host at each standard rate and parity, without sending, and
	print the settings that suit it. On its own it takes the service's port.

*--web* [_address_:]_port_
	Serve the browser workbench. The address defaults to 127.0.0.1.

*--web-token* _token_
	The workbench's password, needed on any address but loopback.

*--web-upload*
	Let the workbench put files on the card. The service also needs the card in
	its *ReadWritePaths=*.

*--web-view-only*
	Give a viewer only the screen and its notices: no drawing, keys, files, trace
	or recordings.

*--record* _file_
	Keep the host's bytes, for *--replay*.

*--demo*
	Show a looping tour until the first command.

*--trace*
	Log every command and its reply.

*--help*, *--version*
	Show the options or the version.

# EXIT STATUS

0 on success and after SIGTERM, 1 after a failure or when *--check* finds a
problem, *--detect* no settings or *--fail-on* a command, 2 after bad usage. Under
systemd, a mistake in the configuration is shown on the panel instead, until a signal comes.

# SEE ALSO

*mdisplayctl*(1), *mdisplayd.conf*(5)
