FROM python:3.11-slim AS build
WORKDIR /source
COPY . .
RUN python -m venv /opt/cvgen \
 && /opt/cvgen/bin/pip install --no-cache-dir --constraint constraints.txt ".[spreadsheets]"

FROM python:3.11-slim
RUN useradd --create-home --uid 10001 cvgen
COPY --from=build /opt/cvgen /opt/cvgen
ENV PATH=/opt/cvgen/bin:$PATH CVGEN_CACHE_DIR=/home/cvgen/cache NUMBA_CACHE_DIR=/home/cvgen/kernels
USER 10001
WORKDIR /home/cvgen
# Outside the volume, which would hide them. On another kind of processor the server compiles them again.
RUN mkdir cache && cvgen compile
VOLUME /home/cvgen/cache
EXPOSE 8000
HEALTHCHECK --interval=30s --timeout=5s --start-period=15s \
  CMD ["python", "-c", "import http.client as h; c = h.HTTPConnection('127.0.0.1', 8000, 4); c.request('GET', '/healthz'); assert c.getresponse().status == 200"]
CMD ["cvgen", "serve", "--host", "0.0.0.0", "--port", "8000"]
