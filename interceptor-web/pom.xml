<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.rouse</groupId>
    <artifactId>rouse</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>rouse-interceptor-web</artifactId>
  <packaging>war</packaging>
  <description>The two doors for traffic, and the admin endpoints.</description>

  <dependencies>
    <dependency>
      <groupId>dev.rouse</groupId>
      <artifactId>rouse-core</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>dev.rouse</groupId>
      <artifactId>rouse-proxy</artifactId>
    </dependency>
    <dependency>
      <groupId>jakarta.platform</groupId>
      <artifactId>jakarta.jakartaee-api</artifactId>
    </dependency>
    <dependency>
      <groupId>org.eclipse.microprofile.health</groupId>
      <artifactId>microprofile-health-api</artifactId>
    </dependency>
    <dependency>
      <groupId>org.eclipse.microprofile.metrics</groupId>
      <artifactId>microprofile-metrics-api</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.rouse</groupId>
      <artifactId>rouse-core</artifactId>
      <type>test-jar</type>
    </dependency>
  </dependencies>
</project>
