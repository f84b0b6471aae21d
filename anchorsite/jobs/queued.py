"""What is already waiting in the broker, so that a sweep need not ask for it again."""

import json
from base64 import b64decode

from celery import Celery

Call = tuple[str, tuple[str, ...]]
"""A job's name and arguments."""


def queued(app: Celery) -> set[Call]:
    """Read from the queues themselves: a record of our own could outlive a job that was lost."""
    with app.connection_for_write() as broker:
        if broker.transport.driver_type != "redis":
            return set()
        redis = broker.default_channel.client
        messages = (
            json.loads(raw) for name in app.amqp.queues for raw in redis.lrange(name, 0, -1)
        )
        return {
            (message["headers"]["task"], tuple(json.loads(b64decode(message["body"]))[0]))
            for message in messages
        }
