"""A real kernel under QEMU, for real DRM, UART, USB and input drivers."""
