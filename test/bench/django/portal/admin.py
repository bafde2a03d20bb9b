"""Tuned as Django's manual advises for large tables: autocomplete fields, prefetching and no second count."""
from django.contrib import admin

from . import models


@admin.register(models.Employer, models.JobTag, models.Location, models.Job)
class LookupAdmin(admin.ModelAdmin):
    ordering = search_fields = ["name"]


@admin.register(models.JobPost)
class JobPostAdmin(admin.ModelAdmin):
    autocomplete_fields = ["employer", "tags"]
    list_display = ["name", "employer", "some_tags"]
    list_select_related = ["employer"]
    list_per_page = 25
    show_full_result_count = False

    def get_queryset(self, request):
        is_list = request.resolver_match.url_name.endswith("changelist")
        return super().get_queryset(request).prefetch_related(*(["tags"] if is_list else []))

    def some_tags(self, post):
        return ", ".join(map(str, post.tags.all()[:5]))


class AssignmentInline(admin.TabularInline):
    model = models.Assignment
    autocomplete_fields = ["location", "job"]
    extra = 0


@admin.register(models.Tech)
class TechAdmin(admin.ModelAdmin):
    inlines = [AssignmentInline]
