from django.urls import path

from reports import views

urlpatterns = [
    path("tests/<uuid:test_id>/charts/<uuid:evaluation_id>/", views.charts, name="charts"),
    path("anchors/<uuid:anchor_id>/charts/", views.anchor_charts, name="anchor-charts"),
    path("plotly.js", views.plotly_script, name="plotly"),
]
