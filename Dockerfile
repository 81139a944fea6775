# Debian's release is named, because a data volume is tied to its version of PostgreSQL.
FROM python:3.11-slim-bookworm

ENV PYTHONUNBUFFERED=1 \
    PIP_NO_CACHE_DIR=1 \
    KOURO_DATA_DIR=/data \
    NUMBA_CACHE_DIR=/data/compiled

RUN apt-get update \
    && apt-get install --yes --no-install-recommends postgresql-15 \
    && rm -r /var/lib/apt/lists
COPY requirements.txt /src/
RUN pip install --requirement /src/requirements.txt
COPY . /src
RUN pip install --no-deps /src \
    && rm -r /src \
    && useradd --uid 10001 --create-home kouro \
    && install -d -o kouro -g kouro -m 700 /data

USER kouro
WORKDIR /home/kouro
VOLUME /data
EXPOSE 8000
HEALTHCHECK --interval=15s --timeout=10s --start-period=60s \
    CMD ["python", "-c", "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8000/healthz', timeout=8)"]
ENTRYPOINT ["kouro"]
CMD ["serve", "--host", "0.0.0.0"]
