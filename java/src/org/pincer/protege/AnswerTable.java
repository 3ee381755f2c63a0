package org.pincer.protege;

import java.awt.Component;
import java.awt.datatransfer.StringSelection;
import java.awt.datatransfer.Transferable;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.swing.JComponent;
import javax.swing.JLabel;
import javax.swing.JTable;
import javax.swing.TransferHandler;
import javax.swing.table.AbstractTableModel;
import javax.swing.table.DefaultTableCellRenderer;
import javax.swing.table.DefaultTableModel;
import javax.swing.table.TableCellRenderer;
import org.pincer.QueryResult;
import org.protege.editor.owl.model.OWLModelManager;
import org.semanticweb.owlapi.model.IRI;
import org.semanticweb.owlapi.model.OWLAnnotationValue;
import org.semanticweb.owlapi.model.OWLLiteral;

/** The rows of a query. What is copied or saved is what it shows, in the form for spreadsheets. */
@SuppressWarnings("serial")
final class AnswerTable extends JTable {
    AnswerTable() {
        // Protégé's Edit > Copy takes the text that the renderer gives, so only prepareRenderer drops the guard.
        DefaultTableCellRenderer plain = new DefaultTableCellRenderer() {
            @Override
            public Component getTableCellRendererComponent(
                    JTable table, Object value, boolean isSelected, boolean hasFocus, int row, int column) {
                return super.getTableCellRendererComponent(table, cell(row, column), isSelected, hasFocus, row, column);
            }
        };
        plain.putClientProperty("html.disable", true);
        setDefaultRenderer(Object.class, plain);
        getAccessibleContext().setAccessibleName("Answers");
        // Swing's own handler offers the cells unguarded, and as HTML too.
        setTransferHandler(new TransferHandler() {
            @Override
            public int getSourceActions(JComponent source) {
                return COPY;
            }

            @Override
            protected Transferable createTransferable(JComponent source) {
                return getSelectedRowCount() == 0 ? null : new StringSelection(Arrays.stream(getSelectedRows())
                        .mapToObj(row -> line("\t", column -> cell(row, column))).collect(Collectors.joining("\n")));
            }
        });
    }

    @Override
    public Component prepareRenderer(TableCellRenderer renderer, int row, int column) {
        JLabel label = (JLabel) super.prepareRenderer(renderer, row, column);
        label.setText((String) getValueAt(row, column));
        return label;
    }

    void clear() {
        setModel(new DefaultTableModel());
    }

    void show(QueryResult result, OWLModelManager manager) {
        setModel(new Answers(result, manager));
    }

    void save(Path file) throws IOException {
        try (Writer out = Files.newBufferedWriter(file, StandardCharsets.UTF_8)) {
            // Without the mark, Excel does not take the file for UTF-8.
            out.write('\uFEFF' + line(",", this::getColumnName) + "\r\n");
            for (int row = 0; row < getRowCount(); row++) {
                int current = row;
                out.write(line(",", column -> cell(current, column)) + "\r\n");
            }
        }
    }

    private String line(String separator, IntFunction<String> cell) {
        return IntStream.range(0, getColumnCount()).mapToObj(cell).collect(Collectors.joining(separator));
    }

    private String cell(int row, int column) {
        OWLAnnotationValue value = ((Answers) getModel()).value(row, convertColumnIndexToModel(column));
        return Spreadsheet.cell(value, (String) getValueAt(row, column));
    }

    /** Renders only the cells that are shown. */
    private static final class Answers extends AbstractTableModel {
        private final QueryResult result;
        private final OWLModelManager manager;

        Answers(QueryResult result, OWLModelManager manager) {
            this.result = result;
            this.manager = manager;
        }

        OWLAnnotationValue value(int row, int column) {
            return result.getRows().get(row).get(column);
        }

        @Override
        public int getRowCount() {
            return result.getRows().size();
        }

        @Override
        public int getColumnCount() {
            return result.getVariables().size();
        }

        @Override
        public String getColumnName(int column) {
            return result.getVariables().get(column);
        }

        @Override
        public Object getValueAt(int row, int column) {
            OWLAnnotationValue value = value(row, column);
            if (value instanceof OWLLiteral) {
                OWLLiteral literal = (OWLLiteral) value;
                return literal.getLiteral() + (literal.hasLang() ? "@" + literal.getLang() : "");
            } else if (value instanceof IRI) {
                // A name is rendered by its label, whichever kind of entity has it.
                return Dialogs.oneLine(manager, manager.getOWLDataFactory().getOWLClass((IRI) value));
            }
            return value == null ? "" : value.toString();
        }
    }
}
