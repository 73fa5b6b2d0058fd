<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <!-- No parent, or importing this would also pin every library that evo4j builds with. -->
  <groupId>org.evo4j</groupId>
  <artifactId>evo4j-bom</artifactId>
  <version>0.2.0</version>
  <packaging>pom</packaging>

  <name>evo4j-bom</name>
  <description>One version for all of evo4j's libraries.</description>
  <url>https://evo4j.org</url>
  <developers>
    <developer>
      <name>The evo4j project</name>
      <url>https://evo4j.org</url>
    </developer>
  </developers>
  <scm>
    <url>https://evo4j.org/source</url>
    <connection>scm:git:https://evo4j.org/source.git</connection>
  </scm>
  <licenses>
    <license>
      <name>Apache-2.0</name>
      <url>https://www.apache.org/licenses/LICENSE-2.0</url>
    </license>
  </licenses>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>org.evo4j</groupId>
        <artifactId>evo4j-proto</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.evo4j</groupId>
        <artifactId>evo4j-protocol</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.evo4j</groupId>
        <artifactId>evo4j-client</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.evo4j</groupId>
        <artifactId>evo4j-outbox</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.evo4j</groupId>
        <artifactId>evo4j-testkit</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.evo4j</groupId>
        <artifactId>evo4j-native</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.evo4j</groupId>
        <artifactId>evo4j-spring-boot-test</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.evo4j</groupId>
        <artifactId>evo4j-spring-boot-starter</artifactId>
        <version>${project.version}</version>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <build>
    <plugins>
      <!-- Lets mvn spotless:apply run over the whole checkout. -->
      <plugin>
        <groupId>com.diffplug.spotless</groupId>
        <artifactId>spotless-maven-plugin</artifactId>
        <version>3.11.0</version>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- -Drelease signs what is deployed, as Maven Central requires. -->
    <profile>
      <id>release</id>
      <activation>
        <property>
          <name>release</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-gpg-plugin</artifactId>
            <version>3.2.8</version>
            <executions>
              <execution>
                <goals>
                  <goal>sign</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
