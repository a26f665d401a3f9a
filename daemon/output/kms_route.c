#include "daemon/output/kms_route.h"

#include "base/advice.h"
#include "daemon/output/fbdev.h"
#include "daemon/system/fd_store.h"

#include <drm_fourcc.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>
#include <xf86drm.h>

static struct phrase connector_name(const drmModeConnector *connector)
{
    const char *type = drmModeGetConnectorTypeName(connector->connector_type);
    return phrase("%s-%u", type ? type : "Unknown", connector->connector_type_id);
}

uint32_t kms_property(int fd, uint32_t object, uint32_t type, const char *name, uint64_t *value)
{
    drmModeObjectProperties *properties = drmModeObjectGetProperties(fd, object, type);
    uint32_t id = 0;
    for (uint32_t i = 0; properties && i < properties->count_props && !id; i++) {
        drmModePropertyRes *property = drmModeGetProperty(fd, properties->props[i]);
        if (property && strcmp(property->name, name) == 0) {
            id = property->prop_id;
            if (value)
                *value = properties->prop_values[i];
        }
        drmModeFreeProperty(property);
    }
    drmModeFreeObjectProperties(properties);
    return id;
}

static bool is_external(uint32_t type)
{
    return type == DRM_MODE_CONNECTOR_HDMIA || type == DRM_MODE_CONNECTOR_HDMIB ||
           type == DRM_MODE_CONNECTOR_DisplayPort || type == DRM_MODE_CONNECTOR_VGA ||
           type == DRM_MODE_CONNECTOR_DVID || type == DRM_MODE_CONNECTOR_DVII ||
           kms_is_analog_tv(type);
}

static int upright_rotation(int fd, uint32_t connector)
{
    /* Every kernel numbers the values alike: normal, upside down, left up, right up. */
    static const int degrees[] = {0, 180, 270, 90};
    uint64_t value = 0;
    kms_property(fd, connector, DRM_MODE_OBJECT_CONNECTOR, "panel orientation", &value);
    return value < ARRAY_LENGTH(degrees) ? degrees[value] : 0;
}

/* Whether sysfs knows of an attached panel that the options allow. It opens no device. */
static bool has_a_known_panel(const struct output_options *options)
{
    bool found = false;
    for (struct devices all = devices_of("drm", "card*-*"); devices_next(&all);)
        found |= strcmp(device_attribute(all.device, "status"), "connected") == 0 &&
                 !strstr(udev_device_get_sysname(all.device), "Writeback");
    if (found || options->kind != OUTPUT_AUTO)
        return found;
    for (struct devices all = devices_of("graphics", "fb[0-9]*"); devices_next(&all);)
        found |= !fbdev_is_emulated(all.device);
    return found;
}

static bool connector_fits(const drmModeConnector *connector, const struct output_options *options)
{
    if (options->connector)
        return strcasecmp(connector_name(connector).text, options->connector) == 0;
    if (connector->connector_type == DRM_MODE_CONNECTOR_WRITEBACK)
        return false;
    /* Composite output cannot sense its monitor. */
    if (connector->connection == DRM_MODE_UNKNOWNCONNECTION)
        return connector->count_modes > 0 && !has_a_known_panel(options);
    return connector->connection == DRM_MODE_CONNECTED;
}

/* Prefers the CRTC that already drives the connector. Returns its index. */
static int choose_crtc(int fd, const drmModeRes *resources, const drmModeConnector *connector)
{
    drmModeEncoder *encoder =
        connector->encoder_id ? drmModeGetEncoder(fd, connector->encoder_id) : NULL;
    uint32_t current = encoder ? encoder->crtc_id : 0;
    uint32_t possible = drmModeConnectorGetPossibleCrtcs(fd, connector);
    int chosen = -1;
    drmModeFreeEncoder(encoder);
    for (int i = 0; i < resources->count_crtcs; i++)
        if (resources->crtcs[i] == current || (chosen < 0 && (possible >> i & 1)))
            chosen = i;
    return chosen;
}

static drmModePlane *primary_plane(int fd, int crtc_index)
{
    drmSetClientCap(fd, DRM_CLIENT_CAP_UNIVERSAL_PLANES, 1);
    drmModePlaneRes *planes = drmModeGetPlaneResources(fd);
    drmModePlane *found = NULL;
    for (uint32_t i = 0; planes && i < planes->count_planes && !found; i++) {
        drmModePlane *plane = drmModeGetPlane(fd, planes->planes[i]);
        uint64_t type = DRM_PLANE_TYPE_OVERLAY;
        kms_property(fd, planes->planes[i], DRM_MODE_OBJECT_PLANE, "type", &type);
        if (plane && type == DRM_PLANE_TYPE_PRIMARY && (plane->possible_crtcs >> crtc_index & 1))
            found = plane;
        else
            drmModeFreePlane(plane);
    }
    drmModeFreePlaneResources(planes);
    return found;
}

static bool plane_offers(const drmModePlane *plane, uint32_t format)
{
    for (uint32_t i = 0; plane && i < plane->count_formats; i++)
        if (plane->formats[i] == format)
            return true;
    return !plane;
}

static int choose_plane_and_format(struct kms_route *route, int crtc_index,
                                   enum scanout_format wanted, struct cause *cause)
{
    drmModePlane *plane = primary_plane(route->fd, crtc_index);
    /* SPI panels offer XRGB8888 by converting it, and say that they prefer 16 bits. */
    uint64_t depth = 0;
    drmGetCap(route->fd, DRM_CAP_DUMB_PREFERRED_DEPTH, &depth);
    bool deep = wanted != SCANOUT_RGB565 && plane_offers(plane, DRM_FORMAT_XRGB8888);
    bool shallow = wanted != SCANOUT_XRGB8888 && plane_offers(plane, DRM_FORMAT_RGB565);
    route->format = shallow && (!deep || depth == 16) ? DRM_FORMAT_RGB565 : DRM_FORMAT_XRGB8888;
    route->plane = plane ? plane->plane_id : 0;
    drmModeFreePlane(plane);
    if (deep || shallow)
        return 0;
    return FAIL(cause, -ENOTSUP,
                wanted == SCANOUT_ANY
                    ? _("%s does not offer XRGB8888 or RGB565; try --output fbdev")
                    : _("%s does not offer that pixel format; drop the pixel-format option"),
                route->card);
}

static int route_connector(struct kms_route *route, const drmModeRes *resources,
                           const drmModeConnector *connector, const struct output_options *options,
                           struct cause *cause)
{
    route->connector = connector->connector_id;
    route->connector_name = connector_name(connector);
    route->external = is_external(connector->connector_type);
    route->upright_rotation = upright_rotation(route->fd, connector->connector_id);
    if (!kms_mode_choose(connector, options, &route->mode))
        return FAIL(cause, -ENOTSUP,
                    advice_is_for_sd_card()
                        ? _("%s reports no video mode; write one, such as \"mode = 800x480\", in "
                            "mdisplayd.conf on the SD card")
                        : _("%s reports no video mode; give one, such as --mode 800x480"),
                    route->connector_name.text);
    int crtc_index = choose_crtc(route->fd, resources, connector);
    if (crtc_index < 0)
        return FAIL(cause, -ENOTSUP, _("no CRTC can drive %s; choose another --connector"),
                    route->connector_name.text);
    route->crtc = resources->crtcs[crtc_index];
    return choose_plane_and_format(route, crtc_index, options->format, cause);
}

static int route_card(struct kms_route *route, const struct output_options *options,
                      bool need_master, struct cause *cause)
{
    drmModeRes *resources = drmModeGetResources(route->fd);
    int result = -ENXIO;
    if (!resources || resources->count_connectors == 0)
        result = FAIL(cause, -ENODEV,
                      _("%s only renders and drives no display; use --output drm without a device"),
                      route->card);
    else if (options->connector)
        cause_set(cause, _("there is no connector %s; mdisplayd --check lists them"),
                  options->connector);
    else
        cause_set(cause, advice_is_for_sd_card()
                             ? _("no display is connected; plug one in, or force it with "
                                 "\"connector\" and \"mode\" in mdisplayd.conf on the SD card")
                             : _("no display is connected; plug one in, or force it with "
                                 "--connector and --mode"));
    for (int i = 0; resources && i < resources->count_connectors && result < 0; i++) {
        drmModeConnector *connector = drmModeGetConnector(route->fd, resources->connectors[i]);
        if (connector && connector_fits(connector, options))
            result = route_connector(route, resources, connector, options, cause);
        drmModeFreeConnector(connector);
    }
    drmModeFreeResources(resources);
    /* The kernel probes connectors only for the DRM master, so "none connected" may be stale. */
    if ((result == 0 || result == -ENXIO) && need_master && !drmIsMaster(route->fd) &&
        drmSetMaster(route->fd) < 0)
        return FAIL(cause, -EBUSY,
                    _("another program (a desktop, or Plymouth) is DRM master of %s; the picture "
                      "appears when it lets go"),
                    route->card);
    return result;
}

static int open_card(struct kms_route *route, const char *path,
                     const struct output_options *options, bool need_master, struct cause *cause)
{
    *route = (struct kms_route){.fd = need_master ? fd_store_take(STORED_CARD, path) : -1};
    snprintf(route->card, sizeof route->card, "%s", path);
    if (route->fd >= 0) {
        route->is_inherited = route_card(route, options, true, cause) == 0;
        if (route->is_inherited)
            return 0;
        close(route->fd);
        fd_store_forget(STORED_CARD);
    }
    route->fd = open(path, O_RDWR | O_CLOEXEC | O_NONBLOCK);
    if (route->fd < 0 && errno == EACCES)
        return FAIL(cause, -EACCES, _("no permission to open %s; add this user to the group video"),
                    path);
    if (route->fd < 0)
        return FAIL(cause, -ENODEV, _("cannot open %s: %s"), path, strerror(errno));
    int result = route_card(route, options, need_master, cause);
    if (result < 0)
        close(route->fd);
    return result;
}

/* Of several cards' failures, report the one that came nearest to a picture. */
static int nearness(int result)
{
    return result == -ENODEV ? 0 : result == -ENXIO ? 1 : result == -EBUSY ? 3 : 2;
}

int kms_route_find(struct kms_route *route, const struct output_options *options, bool need_master,
                   struct cause *cause)
{
    if (options->kind == OUTPUT_DRM && options->device)
        return open_card(route, options->device, options, need_master, cause);
    int result = FAIL(
        cause, -ENODEV,
        _("there is no DRM/KMS display device; on a Pi, put dtoverlay=vc4-kms-v3d in config.txt"));
    for (struct devices all = devices_of("drm", "card[0-9]*"); devices_next(&all);) {
        const char *path = udev_device_get_devnode(all.device); /* connectors have none */
        struct cause problem;
        if (!path || result == 0)
            continue;
        int outcome = open_card(route, path, options, need_master, &problem);
        if (outcome == 0) {
            result = 0;
        } else if (nearness(outcome) > nearness(result)) {
            result = outcome;
            *cause = problem;
        }
    }
    return result;
}

bool kms_route_holds(const struct kms_route *route, const struct output_options *options)
{
    drmModeConnector *connector = drmModeGetConnector(route->fd, route->connector);
    drmModeModeInfo mode;
    bool holds = connector && connector_fits(connector, options) &&
                 kms_mode_choose(connector, options, &mode) &&
                 mode.hdisplay == route->mode.hdisplay && mode.vdisplay == route->mode.vdisplay &&
                 mode.clock == route->mode.clock;
    drmModeFreeConnector(connector);
    return holds;
}
