# The manual as a site. scripts/manual builds it.
site_name: dhom
site_description: Discrete homology of graphs, and its barcodes
site_dir: build/manual
strict: true
hooks: [scripts/lib/manual_hooks.py]

theme:
  name: material
  font: false  # a reader's browser asks no other host for anything
  icon: {logo: material/cube-outline}
  features: [navigation.sections, navigation.footer, content.code.copy, search.highlight]
  palette: {primary: blue grey, accent: deep orange}
extra: {generator: false}
extra_css: [katex/katex.min.css]
extra_javascript: [katex/katex.min.js, katex/typeset.js]

markdown_extensions:
  - tables
  - pymdownx.superfences
  - pymdownx.highlight
  - pymdownx.arithmatex: {generic: true}
  - toc:
      permalink: true
      toc_depth: 3

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn
