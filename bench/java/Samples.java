import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.semanticweb.owlapi.reasoner.TimeOutException;

/** Times of one kind, in milliseconds. */
final class Samples {
    private final List<Double> times = new ArrayList<>();
    private int timeOuts;

    static double millisecondsSince(long start) {
        return (System.nanoTime() - start) / 1e6;
    }

    /** Prints one row of the benchmark's table. */
    static void print(String measure, String format, Object... values) {
        System.out.println(measure + "\t" + String.format(Locale.ROOT, format, values));
    }

    void add(double milliseconds) {
        times.add(milliseconds);
    }

    /** Work that meets the reasoner's time limit counts with the time that it had taken. */
    void time(Runnable work) {
        long start = System.nanoTime();
        try {
            work.run();
        } catch (TimeOutException expired) {
            timeOuts++;
        }
        add(millisecondsSince(start));
    }

    int size() {
        return times.size();
    }

    double median() {
        Collections.sort(times);
        return times.isEmpty() ? Double.NaN : (times.get(size() / 2) + times.get((size() - 1) / 2)) / 2;
    }

    void print(String measure) {
        String title = measure + ", ms: median (worst)";
        if (times.isEmpty()) {
            print(title, "no sample");
        } else {
            String note = timeOuts == 0 ? "" : ", " + timeOuts + " timed out";
            print(title, "%.2f (%,.1f)%s", median(), Collections.max(times), note);
        }
    }
}
