<?xml version="1.0" encoding="UTF-8"?>
<!-- Lays the release out in target/rouse and, unless the build is quick, packs it. -->
<project default="archive">
  <property name="home" location="target/rouse"/>
  <property name="ear" location="../ear/target/rouse.ear"/>
  <property name="work" location="target/minify"/>

  <target name="look-in-cache">
    <concat destfile="target/features.txt">
      <header>${liberty.version}</header>
      <sort>
        <fileset dir="src/main/liberty"/>
      </sort>
      <filterchain>
        <linecontains>
          <contains value="&lt;feature&gt;"/>
        </linecontains>
      </filterchain>
    </concat>
    <checksum file="target/features.txt" property="features"/>
    <property name="minified" location="${cache}/liberty-${features}.zip"/>
    <available file="${minified}" property="cached"/>
    <available file="target/liberty-${features}.unpacked" property="unpacked"/>
  </target>

  <target name="minify" depends="look-in-cache" unless="cached">
    <echo level="info">Minifying Open Liberty, once for this set of features</echo>
    <delete dir="${work}"/>
    <unzip src="${liberty.zip}" dest="${work}"/>
    <concat destfile="${work}/wlp/usr/servers/all/server.xml">
      <header filtering="no">&lt;server&gt;&lt;featureManager&gt;</header>
      <fileset file="target/features.txt"/>
      <filterchain>
        <replacestring from="${liberty.version}" to=""/>
      </filterchain>
      <footer filtering="no">&lt;/featureManager&gt;&lt;/server&gt;</footer>
    </concat>
    <exec executable="${java.home}/bin/java" dir="${work}/wlp" failonerror="true">
      <env key="WLP_USER_DIR" file="${work}/wlp/usr"/>
      <arg value="@lib/platform/java/java9.options"/>
      <arg line="-XX:TieredStopAtLevel=1 -jar bin/tools/ws-server.jar all"/>
      <arg line="--package --include=minify"/>
      <arg value="--archive=${work}/liberty.zip"/>
    </exec>
    <!-- Under another name first, so that a build running beside this one never sees half. -->
    <tempfile property="partial" destdir="${cache}"/>
    <move file="${work}/liberty.zip" tofile="${partial}"/>
    <move file="${partial}" tofile="${minified}"/>
    <delete dir="${work}"/>
  </target>

  <target name="liberty" depends="minify" unless="unpacked">
    <delete dir="${home}/wlp"/>
    <delete>
      <fileset dir="target" includes="*.unpacked"/>
    </delete>
    <unzip src="${minified}" dest="${home}">
      <patternset includes="wlp/**" excludes="wlp/usr/**"/>
    </unzip>
    <touch file="target/liberty-${features}.unpacked"/>
  </target>

  <!-- Unpacked, because Liberty would otherwise extract every nested JAR at each first start. -->
  <target name="application">
    <delete dir="${home}/rouse.ear"/>
    <unzip src="${ear}" dest="${home}/rouse.ear"/>
    <unpack-war name="rouse-interceptor-web.war"/>
    <unpack-war name="rouse-admin-console.war"/>
  </target>

  <macrodef name="unpack-war">
    <attribute name="name"/>
    <sequential>
      <move file="${home}/rouse.ear/@{name}" todir="target/wars"/>
      <unzip src="target/wars/@{name}" dest="${home}/rouse.ear/@{name}"/>
    </sequential>
  </macrodef>

  <!-- The release's examples are compiled, so that a JRE runs them. -->
  <target name="examples">
    <mkdir dir="target/examples"/>
    <javac srcdir="../examples/hello" destdir="target/examples" release="17" includeantruntime="false"/>
    <delete dir="${home}/examples"/>
    <copy todir="${home}/examples">
      <fileset dir="../examples"/>
    </copy>
    <copy todir="${home}/examples/hello">
      <fileset dir="target/examples"/>
    </copy>
    <replace dir="${home}/examples" includes="**/*.yaml" token="Hello.java" value="Hello"/>
  </target>

  <target name="layout" depends="liberty,application,examples">
    <sync todir="${home}/config">
      <fileset dir="src/main/liberty"/>
    </sync>
    <copy todir="${home}">
      <fileset dir=".." includes="LICENSE,README.md,CONTRIBUTING.md,docs/**,monitoring/**"/>
    </copy>
    <copy file="target/rouse-launcher.jar" todir="${home}/bin" overwrite="true"/>
    <copy file="src/main/bin/rouse" todir="${home}/bin" overwrite="true"/>
    <chmod file="${home}/bin/rouse" perm="755"/>
  </target>

  <!-- It fits only this Java and this folder, so the archive leaves it out. Not every JVM makes one. -->
  <target name="class-cache" depends="layout">
    <delete dir="${home}/cache"/>
    <exec executable="${home}/bin/rouse">
      <env key="JAVA_HOME" file="${java.home}"/>
      <arg value="cache-classes"/>
    </exec>
  </target>

  <target name="archive" depends="class-cache" unless="${archive.skip}">
    <tar destfile="target/rouse-${version}.tar.gz" compression="gzip" longfile="posix">
      <tarfileset dir="${home}" prefix="rouse-${version}" excludes="bin/rouse,cache/**"/>
      <tarfileset dir="${home}" prefix="rouse-${version}" includes="bin/rouse" filemode="755"/>
    </tar>
  </target>
</project>
