format: jb-book
root: book/intro
parts:
  - caption: Start here
    numbered: 2
    chapters:
      - file: book/primer
      - file: book/reading
  - caption: The papers, re-derived
    numbered: 2
    chapters:
      - file: book/papers/oh_lee
        sections: [{file: data/oh_lee/README}]
      - file: book/papers/singh
        sections: [{file: data/singh/README}]
      - file: book/papers/tao
        sections: [{file: data/tao/README}]
      - file: book/papers/hpfrc
        sections: [{file: data/hpfrc/README}]
      - file: book/papers/inoue
        sections: [{file: data/inoue/README}]
  - caption: Our own analysis
    numbered: 2
    chapters:
      - file: book/together/database
      - file: book/together/straight_line
      - file: book/together/design_lives
      - file: book/together/claims
      - file: book/together/rules
      - file: book/together/structure
      - file: book/together/planning
      - file: book/together/conclusions
  - caption: To look things up
    numbered: 2
    chapters:
      - file: book/references
      - file: book/together/explorer
  - caption: Guide
    numbered: 2
    chapters:
      - file: book/guide/tutorial
      - file: book/guide/app
      - file: book/guide/literature
      - file: book/guide/files
      - file: book/guide/methods
      - file: book/guide/other_lives
      - file: book/guide/comparing
      - file: book/guide/commands
      - file: book/guide/api
      - file: book/guide/publishing
  - caption: For authors and maintainers
    numbered: 2
    chapters:
      - file: book/guide/add_a_paper
      - file: book/guide/chapter_api
      - file: book/guide/maintaining
