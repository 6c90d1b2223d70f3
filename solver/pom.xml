<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.solenoid</groupId>
    <artifactId>solenoid-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>solenoid-solver</artifactId>
  <description>A Stokes problem in, a solution out.</description>

  <properties>
    <module.name>dev.solenoid.solver</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.solenoid</groupId>
      <artifactId>solenoid-partition</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.ejml</groupId>
      <artifactId>ejml-ddense</artifactId>
      <version>0.46.1</version>
    </dependency>
  </dependencies>

  <profiles>
    <profile>
      <id>checks</id>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-surefire-plugin</artifactId>
            <executions>
              <!-- The kernels again with narrower vectors, and a whole solve with the plain twins. -->
              <execution>
                <id>avx2</id>
                <goals>
                  <goal>test</goal>
                </goals>
                <configuration>
                  <argLine>--add-modules=jdk.incubator.vector -XX:MaxVectorSize=32</argLine>
                  <includes>
                    <include>KernelsTest.java</include>
                    <include>ExactFlowTest.java</include>
                  </includes>
                </configuration>
              </execution>
              <execution>
                <id>plain</id>
                <goals>
                  <goal>test</goal>
                </goals>
                <configuration>
                  <argLine>-ea</argLine>
                  <includes>
                    <include>ExactFlowTest.java</include>
                  </includes>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
