<?xml version="1.0" encoding="UTF-8"?>
<!-- "annotated" would overlook jakarta.inject.Singleton; trim keeps only classes with a scope. -->
<beans xmlns="https://jakarta.ee/xml/ns/jakartaee" version="4.0" bean-discovery-mode="all">
  <trim/>
</beans>
