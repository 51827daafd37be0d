FROM node:22-bookworm-slim AS build
WORKDIR /app
COPY package.json package-lock.json ./
COPY scripts/no-prisma-engine scripts/no-prisma-engine
RUN npm ci --ignore-scripts --no-audit --no-fund
COPY . .
RUN npm run build
# --omit=dev would keep Prisma's CLI and TypeScript, which are also optional peers of Prisma's client.
RUN npm pkg delete devDependencies overrides.@prisma/engines \
  && npm prune --omit=peer --ignore-scripts --no-audit --no-fund

FROM node:22-bookworm-slim
WORKDIR /app
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/package.json /app/schema.graphql ./
COPY --from=build /app/prisma prisma
COPY --from=build /app/examples examples
COPY --from=build /app/dist dist
RUN ln -s /app/dist/cli/main.js /usr/local/bin/lacuna && install -d -o node -g node -m 700 /data

USER node
ENV NODE_ENV=production HOST=0.0.0.0 PORT=4000 LACUNA_DATA_DIR=/data
VOLUME /data
EXPOSE 4000
HEALTHCHECK --interval=10s --start-period=30s \
  CMD ["node", "-e", "fetch('http://127.0.0.1:' + process.env.PORT + '/healthz').then((r) => process.exit(r.ok ? 0 : 1))"]
CMD ["lacuna", "serve"]
