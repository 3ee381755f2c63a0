package org.pincer.robot;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;

/** The files that the commands write beside the ontology. */
final class Outputs {
    private Outputs() {
    }

    /** Makes the file's folder, as ROBOT does for an ontology. */
    static Path prepared(String name) throws IOException {
        Path file = Paths.get(name).toAbsolutePath();
        if (file.getParent() != null && !Files.isDirectory(file.getParent())) {
            Files.createDirectories(file.getParent());
        }
        return file;
    }
}
