from django.urls import path

from tariffs.base_rates import views

app_name = "base_rates"
urlpatterns = [
    path("", views.calculator, name="calculator"),
    path("trend/", views.trend, name="trend"),
    path("versions/<int:pk>/preview/", views.preview, name="preview"),
    path("perils/<int:pk>/estimate/", views.estimate, name="estimate"),
    path("coefficients/<int:pk>/bounds/", views.bounds, name="bounds"),
]
