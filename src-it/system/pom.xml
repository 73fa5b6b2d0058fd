<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.evo4j</groupId>
    <artifactId>evo4j-parent</artifactId>
    <version>0.2.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>evo4j-system-tests</artifactId>
  <description>Whole-system tests: other SDKs, killed processes and PostgreSQL. Not published.</description>

  <properties>
    <module.name>org.evo4j.system</module.name>
    <maven.install.skip>true</maven.install.skip>
    <test.jvm.flags>${short.test.jvm.flags}</test.jvm.flags>
    <!-- .ci/run runs these too. -->
    <excludedGroups>long</excludedGroups>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.evo4j</groupId>
      <artifactId>evo4j-outbox</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.postgresql</groupId>
      <artifactId>postgresql</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.mariadb.jdbc</groupId>
      <artifactId>mariadb-java-client</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.evo4j</groupId>
      <artifactId>evo4j-client</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.evo4j</groupId>
      <artifactId>evo4j-testkit</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.evo4j</groupId>
      <artifactId>evo4j-test-support</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.evo4j</groupId>
      <artifactId>evo4j-cli</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.evo4j</groupId>
      <artifactId>evo4j-spring-boot-test</artifactId>
      <scope>test</scope>
    </dependency>
    <!-- The manual's snippets use these two. -->
    <dependency>
      <groupId>org.springframework.boot</groupId>
      <artifactId>spring-boot-test</artifactId>
      <version>${spring-boot.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.micrometer</groupId>
      <artifactId>micrometer-core</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.evo4j</groupId>
      <artifactId>evo4j-native</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <!-- The other modules wait for this one, so it may take both cores. -->
          <forkCount>2</forkCount>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <skipIfEmpty>true</skipIfEmpty>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
