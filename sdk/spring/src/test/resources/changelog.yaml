databaseChangeLog:
  - changeSet:
      id: evo4j-outbox
      author: shop
      changes:
        - sqlFile:
            path: org/evo4j/outbox/ddl/h2.sql
