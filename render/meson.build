render_dependencies = [protocol]
foreach name : ['cairo', 'pixman-1', 'freetype2', 'fontconfig', 'libpng']
  render_dependencies += dependency(name, include_type: 'system')
endforeach

render_library = static_library(
  'render',
  files(
    'compose.c',
    'damage.c',
    'layer.c',
    'pixels.c',
    'projector.c',
    'screen.c',
    'view.c',
    'image/image.c',
    'image/image_cache.c',
    'image/png_read.c',
    'image/png_write.c',
    'mdisplay/buttons.c',
    'mdisplay/layers.c',
    'mdisplay/pictures.c',
    'mdisplay/renderer.c',
    'mdisplay/shapes.c',
    'mdisplay/style.c',
    'mdisplay/text.c',
    'text/font.c',
    'text/font_set.c',
    'text/glyph_cache.c',
    'text/system_fonts.c',
    'text/typesetter.c',
    'vector/canvas.c',
    'vector/coverage.c',
    'vector/geometry.c',
    'vector/paint.c',
    'vector/path.c',
    'vector/raster.c',
    'vector/stroker.c',
  ),
  implicit_include_directories: false,
  dependencies: render_dependencies,
)
render = declare_dependency(link_with: render_library, dependencies: render_dependencies)
