# Older Supervisors replace the Dockerfile's base with one that has no Node unless this file names another.
# They accept only a name with a slash in it.
build_from:
  aarch64: library/node:24-trixie-slim
  amd64: library/node:24-trixie-slim
