ARG BUILD_FROM=library/node:24-trixie-slim

FROM ${BUILD_FROM} AS build
WORKDIR /build
COPY package.json package-lock.json .npmrc ./
RUN npm ci --include=dev --ignore-scripts --no-audit --no-fund
# SQLite comes ready built. Where that download fails, it is compiled against the headers in the base image.
RUN export npm_config_nodedir=/usr/local JOBS=max \
    && (npm rebuild better-sqlite3 \
      || (apt-get update \
        && apt-get install --yes --no-install-recommends g++ make python3 \
        && npm rebuild better-sqlite3))
COPY tsconfig.json ./
COPY scripts scripts
COPY src src
# Everything but SQLite is bundled into dist.
RUN npm run build \
    && mkdir /app \
    && cp --recursive --parents package.json dist \
      node_modules/better-sqlite3/package.json \
      node_modules/better-sqlite3/lib \
      node_modules/better-sqlite3/build/Release/better_sqlite3.node \
      node_modules/bindings \
      node_modules/file-uri-to-path \
      /app

FROM ${BUILD_FROM}
WORKDIR /app
COPY --from=build /app ./
COPY LICENSE addon/hot-backup.mjs ./
RUN chmod +x dist/pitwatch.js && ln -s /app/dist/pitwatch.js /usr/local/bin/pitwatch
ENV NODE_ENV=production
ENTRYPOINT ["node", "/app/dist/pitwatch.js"]
