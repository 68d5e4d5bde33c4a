# Any Debian-based image with Node.js 20.19 or later and npm will do.
ARG BASE=node:24-slim

FROM ${BASE} AS build
WORKDIR /src
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts --no-audit --no-fund
COPY . .
# The bundled command needs no node_modules. Every user must be able to read it.
RUN npm run build \
    && mkdir /out \
    && cp -r --parents bin dist/cache dist/cli package.json LICENSE /out \
    && chmod -R a+rX /out \
    && chmod a+x /out/bin/bump.cjs

FROM ${BASE}
RUN apt-get update \
    && apt-get install -y --no-install-recommends ca-certificates git gpg gpg-agent openssh-client \
    && rm -rf /var/lib/apt/lists/* \
    && ln -s /opt/bump/bin/bump.cjs /usr/local/bin/bump
COPY --from=build /out /opt/bump
WORKDIR /work
ENTRYPOINT ["bump"]
CMD ["--help"]
