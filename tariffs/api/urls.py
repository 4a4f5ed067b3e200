from django.urls import path

from tariffs.api import schema, views

urlpatterns = [
    path("products/", views.Products.as_view(), name="products"),
    path("products/<slug:code>/", views.Product.as_view(), name="product"),
    path("calculations/", views.Calculations.as_view(), name="calculations"),
    path("schema/", schema.Schema.as_view(), name="schema"),
    path("docs/", schema.Docs.as_view(), name="docs"),
]
