rockspec_format = "3.0"
package = "kiku"
version = "0.1.0-1"

-- `luarocks make` builds the checkout and ignores this. `make rock` fills in the repository's own address.
source = { url = "git+file:///usr/local/src/kiku" }

description = {
  summary = "Geometry engines in C behind one Lua module",
  detailed = [[
Solids from three-view drawings, the rigidity of frameworks, bracket algebra, constrained sketches,
planar linkages, scenes and assemblies; with a command, a prompt and a Jupyter kernel.]],
  license = "MIT",
  labels = { "geometry", "cad", "math" },
}

supported_platforms = { "unix" }
dependencies = { "lua >= 5.1" }

-- GMP is found by its library, as Debian keeps the header in a folder for each processor.
external_dependencies = {
  GMP = { library = "gmp" },
  LAPACKE = { header = "lapacke.h", library = "lapacke" },
}

build = {
  type = "make",
  build_target = "-j4 module",
  install_target = "install-module",
  variables = {
    BUILD = "build/rock",
    CFLAGS = "$(CFLAGS)",
    CPPFLAGS = "-I$(GMP_INCDIR) -I$(LAPACKE_INCDIR)",
    LDFLAGS = "-L$(GMP_LIBDIR) -L$(LAPACKE_LIBDIR)",
    LUA = "$(LUA)",
    LUA_CFLAGS = "-I$(LUA_INCDIR)",
  },
  install_variables = { LUADIR = "$(LUADIR)", LIBDIR = "$(LIBDIR)" },
  install = { bin = { kiku = "lua/bin/kiku" } },
  copy_directories = { "docs", "examples" },
}
