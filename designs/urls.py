from django.urls import include, path

from designs.views import anchors, bulk, listing, parts, projects

in_project = [
    path("", listing.anchor_list, name="project"),
    path("edit/", projects.edit_project, name="edit-project"),
    path("archive/", projects.archive_project, name="archive-project"),
    path("bring-back/", projects.bring_back, name="bring-back"),
    path("members/", projects.members, name="members"),
    path("members/<int:member_id>/", projects.edit_member, name="member"),
    path("members/second-factor/", projects.second_factor_rule, name="second-factor-rule"),
    path("history/", projects.history, name="project-history"),
    path("design/", parts.design, name="design"),
    path("anchors/change/", bulk.change_anchors, name="change-anchors"),
    path("anchors/new/", anchors.add_anchors, name="add-anchors"),
]
for slug in parts.KINDS:
    kind = {"slug": slug}
    in_project += [
        path(f"{slug}s/new/", parts.edit_part, kind, name=f"add-{slug}"),
        path(f"{slug}s/<int:part_id>/edit/", parts.edit_part, kind, name=f"edit-{slug}"),
        path(f"{slug}s/<int:part_id>/remove/", parts.remove_part, kind, name=f"remove-{slug}"),
    ]

urlpatterns = [
    path("", projects.home, name="home"),
    path("new-project/", projects.add_project, name="add-project"),
    path("projects/<slug:code>/", include(in_project)),
    path("anchors/<uuid:anchor_id>/edit/", anchors.edit_anchor, name="edit-anchor"),
    path("anchors/<uuid:anchor_id>/replace/", anchors.replace_anchor, name="replace-anchor"),
    path("anchors/<uuid:anchor_id>/remove/", anchors.remove_anchor, name="remove-anchor"),
]
