FROM node:20-bookworm-slim AS build
WORKDIR /app
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts
COPY . .
# The image is meant for a database of its own, so the embedded one is left out with the tools.
RUN npm run build && npm prune --omit=dev --omit=optional --ignore-scripts

FROM node:20-bookworm-slim
WORKDIR /app
COPY --from=build /app/package.json /app/schema.graphql ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/migrations migrations
COPY --from=build /app/bin bin
COPY --from=build /app/dist dist
RUN ln -s /app/bin/gridtruth.js /usr/local/bin/gridtruth
USER node
# Off loopback, every caller needs a key.
ENV HOST=0.0.0.0 PORT=4000
EXPOSE 4000
HEALTHCHECK --start-period=30s CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT}/health`).then(({ ok }) => process.exit(ok ? 0 : 1))"]
CMD ["gridtruth", "serve"]
