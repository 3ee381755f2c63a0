package org.pincer.system;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A finished run of another program. */
final class Program {
    static final String JAVA = Paths.get(System.getProperty("java.home"), "bin", "java").toString();

    final int status;
    /** Standard output and standard error together. */
    final String output;

    Program(List<String> command, File directory, File log) throws IOException, InterruptedException {
        Process process =
                new ProcessBuilder(command).directory(directory).redirectErrorStream(true).redirectOutput(log).start();
        boolean ended = process.waitFor(8, TimeUnit.MINUTES);
        process.destroy();
        status = ended ? process.exitValue() : -1;
        output = read(log);
    }

    static String read(File file) throws IOException {
        return new String(Files.readAllBytes(file.toPath()), StandardCharsets.UTF_8);
    }

    /** Options for a JVM with a home of its own, whose look-ups of host names stay on this machine. */
    static List<String> isolation(File home) throws IOException {
        Path hosts = Files.write(new File(home, "hosts").toPath(), Collections.singleton("127.0.0.1 localhost"));
        return Arrays.asList("-Duser.home=" + home, "-Djava.util.prefs.userRoot=" + home,
                "-Djdk.net.hosts.file=" + hosts, "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC");
    }
}
