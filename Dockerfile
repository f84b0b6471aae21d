FROM python:3.11-slim-bookworm AS build
ENV PIP_NO_CACHE_DIR=1 PIP_DISABLE_PIP_VERSION_CHECK=1
RUN apt-get update && apt-get install --yes --no-install-recommends npm
RUN python -m venv /opt/anchorsite
WORKDIR /source
# Dependencies first, so that a change to the code does not fetch them again.
COPY locks/app.txt locks/build.txt locks/
RUN /opt/anchorsite/bin/pip install --require-hashes --requirement locks/app.txt \
    && pip install --require-hashes --requirement locks/build.txt
# The build hook would go on without Pyodide. An image must not.
COPY bin/pyodide bin/pyodide
RUN python bin/pyodide/fetch.py
COPY . .
RUN pip wheel --no-deps --no-build-isolation --wheel-dir /wheel . \
    && /opt/anchorsite/bin/pip install --no-deps /wheel/*.whl

FROM python:3.11-slim-bookworm
# A new volume takes its owner from this folder.
RUN useradd --uid 10001 --user-group --create-home anchorsite \
    && install --directory --owner=anchorsite --group=anchorsite --mode=700 /data
COPY --from=build /opt/anchorsite /opt/anchorsite
ENV PATH=/opt/anchorsite/bin:$PATH ANCHORSITE_DATA_DIR=/data PYTHONUNBUFFERED=1
USER 10001:10001
WORKDIR /home/anchorsite
EXPOSE 8000
CMD ["anchorsite", "serve", "--host", "0.0.0.0"]
