package org.pincer;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.semanticweb.owlapi.model.OWLClass;
import org.semanticweb.owlapi.model.OWLDataFactory;
import org.semanticweb.owlapi.model.OWLDataProperty;
import org.semanticweb.owlapi.model.OWLDatatype;
import org.semanticweb.owlapi.model.OWLEntity;
import org.semanticweb.owlapi.model.OWLNamedIndividual;
import org.semanticweb.owlapi.model.OWLObjectInverseOf;
import org.semanticweb.owlapi.model.OWLObjectProperty;
import org.semanticweb.owlapi.model.OWLObjectPropertyExpression;

/** The numbers by which Java and the native library speak of entities. They are never forgotten. */
final class Names {
    final NameTable<OWLClass> classes;
    final NameTable<OWLObjectProperty> objectProperties = new NameTable<>(0);
    final NameTable<OWLDataProperty> dataProperties = new NameTable<>(0);
    final NameTable<OWLNamedIndividual> individuals = new NameTable<>(0);
    final NameTable<OWLDatatype> datatypes = new NameTable<>(0);

    /** OWL API 4 tells {@code "a"} from {@code "a"^^xsd:string}. These were written the first way. */
    final Set<String> plainStrings = ConcurrentHashMap.newKeySet();

    /** By kind, in the order of {@code Kind} in {@code names.rs}. */
    private final NameTable<?>[] tables;

    Names(OWLDataFactory factory, int expectedClasses) {
        classes = new NameTable<>(expectedClasses);
        tables = new NameTable<?>[] {classes, objectProperties, dataProperties, individuals, datatypes};
        classes.number(factory.getOWLThing());
        classes.number(factory.getOWLNothing());
        objectProperties.number(factory.getOWLTopObjectProperty());
        objectProperties.number(factory.getOWLBottomObjectProperty());
        dataProperties.number(factory.getOWLTopDataProperty());
        dataProperties.number(factory.getOWLBottomDataProperty());
    }

    /** The number of a property expression, given that of its named property. Old ontologies nest inverses. */
    static int role(int property, OWLObjectPropertyExpression expression) {
        int role = 2 * property;
        for (OWLObjectPropertyExpression rest = expression; rest.isAnonymous(); role ^= 1) {
            rest = ((OWLObjectInverseOf) rest).getInverse();
        }
        return role;
    }

    /** The position of an entity's table; negative for an annotation property, which has none. */
    static int kind(OWLEntity entity) {
        if (entity.isOWLClass()) {
            return 0;
        } else if (entity.isOWLObjectProperty()) {
            return 1;
        } else if (entity.isOWLDataProperty()) {
            return 2;
        } else if (entity.isOWLNamedIndividual()) {
            return 3;
        }
        return entity.isOWLDatatype() ? 4 : -1;
    }

    @SuppressWarnings("unchecked")
    int number(int kind, OWLEntity entity) {
        return ((NameTable<OWLEntity>) tables[kind]).number(entity);
    }

    OWLEntity entity(int kind, int number) {
        return tables[kind].get(number);
    }

    /** Tells the native library the names that it lacks. */
    void define(NativeSession session, Request request) {
        for (int kind = 0; kind < tables.length; kind++) {
            if (tables[kind].hasUndefined()) {
                request.start(Operation.DEFINE).word(kind);
                tables[kind].writeUndefined(request);
                session.send(request).orThrow(this);
                tables[kind].markDefined();
            }
        }
    }
}
