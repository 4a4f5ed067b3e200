from django.urls import path

from tariffs.api import schema, views

urlpatterns = [
    path("products/", views.ProductListView.as_view(), name="products"),
    path("products/<slug:code>/", views.ProductDetailView.as_view(), name="product"),
    path("calculations/", views.CalculationView.as_view(), name="calculations"),
    path("schema/", schema.SchemaView.as_view(), name="schema"),
    path("docs/", schema.DocsView.as_view(), name="docs"),
    path("calculations/solve/", views.SolveView.as_view(), name="solve"),
]
