from datetime import timedelta

from django.apps import AppConfig


class NoticesConfig(AppConfig):
    name = "notices"

    def ready(self) -> None:
        from anchorsite.backup.signals import restored
        from anchorsite.jobs.periodic import SWEEP, every
        from designs.status import stamped
        from notices.mail import digest, monitoring, news
        from notices.outbox import forget_old_messages
        from notices.restoring import replay_nothing
        from notices.tasks import resume_sending
        from notices.webhooks.actions import tell_of_statuses
        from testing.monitoring.watching import fell_silent
        from testing.seals.chain import sealed

        stamped.connect(tell_of_statuses)
        stamped.connect(news.tell_of_fails_and_doubts)
        sealed.connect(news.tell_of_return)
        fell_silent.connect(news.tell_of_silence)
        restored.connect(replay_nothing)
        every(SWEEP, digest.post_digests)
        every(timedelta(hours=1), monitoring.post_reports)
        every(SWEEP, resume_sending)
        every(timedelta(days=1), forget_old_messages)
