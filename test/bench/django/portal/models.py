"""The job portal and the field service of the bundled app, as Django models."""
from django.db import models


class Record(models.Model):
    name = models.CharField(max_length=200, db_index=True)

    class Meta:
        abstract = True

    def __str__(self):
        return self.name


class Employer(Record):
    pass


class JobTag(Record):
    pass


class JobPost(Record):
    employer = models.ForeignKey(Employer, on_delete=models.PROTECT)
    tags = models.ManyToManyField(JobTag, blank=True)


class Tech(Record):
    pass


class Location(Record):
    pass


class Job(Record):
    pass


class Assignment(models.Model):
    tech = models.ForeignKey(Tech, on_delete=models.CASCADE)
    location = models.ForeignKey(Location, on_delete=models.CASCADE)
    job = models.ForeignKey(Job, on_delete=models.PROTECT)
    ext = models.CharField(max_length=10, blank=True)

    class Meta:
        unique_together = [("tech", "location")]
