"""What a roster's headings mean, and which of its lines stand for no student."""

import re

from sagitta.formats.keywords import unaccented


def heading(cell: str) -> str:
    """Gives a heading without case, accents or spaces, as in the lists below."""
    return re.sub(r"\([aes]\)|[\W_]", "", unaccented(cell).casefold())


def _words(text: str) -> tuple[str, ...]:
    return tuple(text.split())


# Moodle writes its headings in its user's language. Of two in one roster, the earlier one counts.
WHOLE_NAME = _words("""
    student fullname name studentname vollstandigername nomcomplet nombrecompleto names students
    studentnames studentsname displayname lastnamefirstname lastfirst participant participants
    learner pupil pupils candidate classlist studentlist roster alumno alumnos alumna estudiante
    estudiantes nombreyapellidos apellidosynombre aluno alunos estudante nomecompleto etudiant
    etudiants eleve eleves nomprenom nometprenom studente studenti teilnehmer studierende namen
    yourname whatisyourname naam volledigenaam namn navn imieinazwisko фио 姓名 氏名
""")
FIRST_NAME = _words("""
    firstname givenname forename vorname prenom nombre voornaam nome first firstnames givennames
    forenames nombres nomeproprio fornamn fornavn imie jmeno имя 名
""")
LAST_NAME = _words("""
    lastname surname familyname nachname nom nomdefamille apellidos apellido achternaam cognome
    sobrenome last familienname apelido efternamn efternavn etternavn nazwisko prijmeni фамилия 姓
    apellidopaterno primerapellido
""")
SECOND_SURNAME = ("apellidomaterno", "segundoapellido")
# A student's problem follows from the first of these that is filled in, so new ones go last.
IDS = _words("""
    identifier id idnumber studentid studentnumber sisuserid sisloginid username loginid
    emailaddress email emailadresse adressedecourriel direcciondecorreo matrikelnummer
    orgdefinedid userid netid login studentno idno idnummer anmeldename studentnummer matrnr
    numerodeidentificacao numerodeid numerodidentification numeroetudiant codiceidentificativo
    matricula matricola matricule dni nif nia rut legajo rollno rollnumber candidatenumber
    registrationnumber matriculationnumber enderecodeemail indirizzoemail emailadres correo
    correoelectronico courriel mail 学号 学籍番号 netudiant noetudiant
""")
ALSO_KEPT = ("integrationid", "section")  # Canvas wants them back
ROLES = _words("role roles rolle rollen rol papel status enrollmentstatus enrolmentstatus estado")
OTHERS = _words("group section class team role grade score note comment course major year")
KNOWN = frozenset((*WHOLE_NAME, *FIRST_NAME, *LAST_NAME, *IDS))

EMAIL = re.compile(r"[^\s,;<>\"()]{1,100}@[^\s,;<>\"()]{1,100}\.\w+")
# A student's number, and no mark, year or date.
LONG_NUMBER = re.compile(r"#?[A-Za-z]{0,4}-?[0-9]{5,20}-?[A-Za-z]?")
ROUNDED_NUMBER = re.compile(r"[0-9]([.,][0-9]+)?E\+[0-9]{2}")
NO_ID = ("", "na", "none", "null")
# The role or status of someone who teaches the class, or has left it.
NO_STUDENT = re.compile(
    r"(?i)(non-editing )?teacher|instructor|lecturer|professor|profesor|ta|teaching assistant"
    r"|grader|tutor|observer|designer|manager|trainer(/in)?|enseignante?|docente|dozent(in)?"
    r"|profesora|professeure?|drop(ped)?|withdrawn|withdrew|unenrolled|baja|abgemeldet"
)
GROUP = re.compile(r"(?i)(team|group|groupe|grupo|gruppe|equipo) \w{1,2}")
_TEST_STUDENT = re.compile(r"studenttest|teststudent|.*previewuser.*")
_NO_NAME = re.compile(
    r"(class |grand |overall )?(totals?|sum|average|mean|median|date|due date|(max )?points"
    r"|out of|group|section|page|exported|generated|downloaded|printed|fecha|puntos|promedio"
    r"|datum|punkte|summe|durchschnitt|gruppe|moyenne|groupe|grupo|pontos|effectif|team)"
    r"( (possible|students|on|at|of|[a-z]|\w*[0-9]\w*))*|[0-9]+ students"
    r"|list[ae]? (de|des|of) \w+"
)


def is_test_student(name: str) -> bool:
    """Tells whether a name is the one that a course page makes for a teacher's preview."""
    return bool(_TEST_STUDENT.fullmatch(heading(name)))


def says_no_student(text: str) -> bool:
    """Tells whether a line is like “TA: Tim Wu”, “Jo Smith (teacher)” or “Bo Li - dropped”."""
    role = re.fullmatch(r"([^:]+?) ?:.*|.*\((.+)\)|.* [-–—] (.+)", text[:200])
    return bool(role and NO_STUDENT.fullmatch(role[1] or role[2] or role[3]))


def is_no_name(text: str) -> bool:
    """Tells whether a text is a label such as “Points”, “Class average” or “Group B”."""
    words = " ".join(re.findall(r"[^\W_]+", unaccented(text[:200]).casefold()))
    return not words or text.endswith(":") or bool(_NO_NAME.fullmatch(words))
