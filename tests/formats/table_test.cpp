#include "formats/number_table.hpp"
#include "formats/reading.hpp"

namespace dhom::detail::testing {
namespace {

using namespace std::string_literals;

const std::string path = "1-2 2-3";
const std::string abc = "a-b b-c";
const std::string people = "Ann-Bob Bob-Cy";

TEST(EdgeList, TakesCommentsBlanksAndExtraColumns) {
  expect_graphs({
      {"g.txt", "1 2\n2 3", path},
      {"g.txt", "# about\n% more\n\n 1\t2 \r\n2   3\r\n\r\n", path},
      {"g.txt", "1 2\r2 3\r", path},
      {"g.txt", "1 2 0.5 1700000000\n2 3\n3 2\n2 2\n", path},
      {"g.txt", "1 2 # first\n2 3 % second\n#3 4\n", path},
      {"g.txt", "1 2 0,5\n2 3 1,5\n", path},
      {"g.txt", "1 2\t0.5\n2 3\t0.5\n", path},
      {"g.txt", "1\t\t2\n2\t3\n", path},
      {"g.txt", "a\tb\nb c\n", abc},
      {"g.txt", "a b {'weight': 1, 'colour': 'red'}\nb c {}\n", abc},
      {"g.txt", "a b likes\nb c\n", abc},
      {"g.txt", "1 2\n2 3\n9 9\n", "1-2 2-3 9"},
      {"g.txt", "7 7\n", "7"},
      {"g.txt", "a b\n", "a-b"},
      {"g.txt", "a b\nc d\n", "a-b c-d"},
      {"g.txt", "Ann\tBob\nCy\tDi\n", "Ann-Bob Cy-Di"},
      {"g.txt", "node1 node2\nnode3 node4\n", "node1-node2 node3-node4"},
      {"g.txt", "a 1\n1 2\n2 a\n", "1-2 1-a 2-a"},
      {"g.txt", "1 2\n2 3\n\x1A", path},
      {"g.txt", "1 -> 2\n2 -> 3\n", path},
      {"g.txt", "9606.E1 12E5\n", "12E5-9606.E1"},
      {"g.txt", "c a\nc p\np e\n", "a-c c-p e-p"},
  });
}

TEST(EdgeList, KeepsLabelsAsTheyAreWritten) {
  expect_graphs({
      {"g.txt", "C# F#\nF# J#\n", "C#-F# F#-J#"},
      {"g.txt", "#a #b\n#b c\n# a remark\n", "#a-#b #b-c"},
      {"g.txt", "x #a\n#a y\n", "#a-x #a-y"},
      {"g.csv", "source,target\n#cats,ann\n#dogs,ann\nbob,ann\n", "#cats-ann #dogs-ann ann-bob"},
      {"g.csv", "source,target\na,b\n#a,c\nb,c\n", abc},
      {"g.txt", "(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", "(0, 0)-(0, 1) (0, 1)-(1, 1)"},
      {"g.txt", "0,0 0,1\n0,1 1,1\n", "0,0-0,1 0,1-1,1"},
      {"g.txt", "\"New York\" Rome\nRome \"San Jose\"\n", "New York-Rome Rome-San Jose"},
      {"g.txt", "New York\tRome\nRome\tSan Jose\n", "New York-Rome Rome-San Jose"},
      {"g.csv", "from,to\n\"a \"\"x\"\", b\",\"two\nlines\"\n", "a \"x\", b-two\nlines"},
      {"g.csv", "from;to\nLee, A;Wu, B\n", "Lee, A-Wu, B"},
      {"g.csv", "from,to\nFlat # 2,Flat # 3\n", "Flat # 2-Flat # 3"},
      {"g.txt", "007 7\n7 08\n", "007-7 08-7"},
      {"g.txt", "1.1 1.10\n", "1.1-1.10"},
      {"g.txt", "-1 2\n2 -3\n", "-1-2 -3-2"},
      {"g.txt", "18446744073709551615 18446744073709551614\n", "18446744073709551614-18446744073709551615"},
      {"g.txt", "9223372036854775807 9223372036854775806\n", "9223372036854775806-9223372036854775807"},
      {"g.csv", "from,to\nNA,ZA\nZA,BW\n", "BW-ZA NA-ZA"},
  });
}

TEST(EdgeList, ComparesWholeNumbersByValue) {
  expect_graphs({
      {"g.txt", "1.0e+00 2\n2.0 0.3e1\n", path},
      {"g.csv", "a;b\n1,0;2,0\n2;3,00\n", path},
      {"g.csv", "a;b\n1;1.000\n", "1-1.000"},
      {"g.txt", "1e+05 1\n100000 2\n", "1-100000 100000-2"},
  });
  expect_refusals({
      {"g.csv", "source,target\n9.22337E+18,1\n", "rounded"},
      {"g.txt", "1.23457e+06 1\n", "rounded"},
      {"g.csv", "source,target\n#DIV/0!,1\n1,2\n", "line 2: the row starts with a spreadsheet's error"},
      {"g.csv", "1,2\n2,3\n#N/A,1\n3,4\n", "line 3: the row starts with a spreadsheet's error"},
      {"g.csv", "1,2\n2,#NUM!\n3,4\n", "line 2: \"#NUM!\" is a missing value"},
      {"g.txt", "1 2\n2 nan\n", "line 2: \"nan\" is a missing value"},
  });
}

TEST(EdgeList, SeesASpreadsheetsErrorFarDownALongList) {
  std::string text;
  for (int row = 0; row < 50000; ++row) text += std::to_string(row) + "," + std::to_string(row + 1) + "\n";
  expect_refusals({{"g.csv", text + "#REF!,4\n5,7\n", "line 50001: the row starts with a spreadsheet's error"}});
}

TEST(EdgeList, DecodesText) {
  expect_graphs({
      {"g.csv", "\xEF\xBB\xBF"s + "1,2\n2,3\n", path},
      {"g.txt", "\xFF\xFE\xE9\0 \0b\0\n\0"s, "b-é"},
      {"g.txt", "\0a\0 \0b\0\n"s, "a-b"},
      {"g.txt", "caf\xE9 \x80\n", "café-€"},
      {"g.txt", "\xE4\xE0 b\n", "b-да", {.encoding = "CP1251"}},
      {"g.txt", "Zo\u00EB a\nZoe\u0308 b\n", "Zoë-a Zoë-b"},
      {"g.csv", "from,to\na b,c\na\u00A0b,d\n", "a b-c a b-d"},
      {"g.csv", "1\u00A0,2\n2,3\n", path},
  });
  expect_refusals({
      {"g.txt", "", "empty"},
      {"g.txt", "# nothing\n\n", "no vertex"},
      {"g.csv", "source,target\n", "no vertex"},
      {"g.txt", "\xFF\xFE"s + "a\0 \0b"s, "cut short"},
      {"g.txt", "a b\n", "unknown", {.encoding = "no-such"}},
      {"g.txt", "1 2\n2 3\n\0\0\0\0"s, "line 3: a zero byte"},
      {"g.txt", std::string(100, '\0'), "neither text"},
      {"g.xlsx", "PK\x03\x04", "zip archive is cut short"},
  });
}

TEST(EdgeList, TakesALineForSizesOnlyIfItsNumbersMatch) {
  expect_graphs({
      {"g.txt", "3 2\n1 2\n2 3\n", path},
      {"g.txt", "2 3 3\n1 2\n2 3\n", path},
      {"g.txt", "3 3 2\n1 2\n2 3\n", path},
      {"g.txt", "3\n1 2\n2 3\n", path},
      {"g.txt", "3 3\n1 2\n2 3\n3 1\n", "1-2 1-3 2-3"},
      {"g.txt", "4 2\n1 2\n2 3\n", "1-2 2-3 2-4"},
      {"g.txt", "3 1\n1 2\n2 3\n", "1-2 1-3 2-3"},
      {"g.txt", "4 2\n1 2\n2 3\n", path, {.header = true}},
      {"g.txt", "4 3\n1 2\n2 3\n3 5\n", "1-2 2-3 3-4 3-5", {.header = false}},
      {"g.txt", "% bip unweighted\n% 3 2 2\n1 1\n1 2\n2 1\n", "L1-R1 L1-R2 L2-R1"},
      {"g.txt", "% bip unweighted\n3 2 2\n1 1\n1 2\n2 1\n", "L1-R1 L1-R2 L2-R1"},
  });
  expect_refusals({{"g.txt", "9 5 5\n1 2\n2 3\n3 4\n", "--header"}, {"g.txt", "9\n1 2\n2 3\n", "--header"}});
}

TEST(Csv, SkipsTitlesAndHeaders) {
  expect_graphs({
      {"g.csv", "left,right\n1,2\n2,3\n", path},
      {"g.txt", "u v\n1 2\n2 3\n", path},
      {"g.txt", "My contacts in May\n1 2\n2 3\n", path},
      {"g.txt", "Contacts 2024\nid_1 id_2\n1 2\n2 3\n", path},
      {"g.csv", "Contacts, May\nExported,today\n\nleft,right\n1,2\n2,3\n", path},
      {"g.csv", "sep=;\nContacts;;\n;;\nFrom;To;Weight\nAnn;Bob;0,5\n;;\nBob;Cy;1\n", people},
      {"g.csv", "Contacts in May\nAnn,Bob\nBob,Cy\n", people},
      {"g.csv", "who,whom,since\nAnn,Bob,2001\nBob,Cy,2002\n", people},
      {"g.csv", "gene_A,gene_B\nAnn,Bob\nBob,Cy\n", people},
      {"g.csv", "0,1\nAnn,Bob\nBob,Cy\n", people},
      {"g.csv", "0,1\n1.0,2.0\n2.0,3.0\n", path},
      {"g.csv", "u,v\nAnn,Bob\nBob,Cy\n", people},
      {"g.csv", "source,target\nAnn,Bob\nsource,target\nBob,Cy\n", people},
      {"g.csv", "source,target\nsource,a\na,target\n", "a-source a-target"},
      {"g.csv", "Di,Ed,3\nAnn,Bob,1\nBob,Cy,2\nAnn,Bob,2\n", people + " Di-Ed"},
      {"g.csv", "who,whom\nAnn,Bob\nBob,Cy\n", people, {.header = true}},
      {"g.csv", "Di,Ed\nAnn,Bob\nBob,Cy\n", people + " Di-Ed", {.header = false}},
      {"g.csv", ",,\n,left,right\n,1,2\n,2,3\n", path},
      {"g.csv", "1, 2,\n2, 3,\n", path},
      {"g.txt", "1|2|-1\n2|3|0\n", path},
  });
  expect_refusals({
      {"g.csv", "who,whom\nAnn,Bob\nBob,Cy\n", "line 1: \"who\" and \"whom\" may be a header or an edge"},
      {"g.csv", "from,to\nAnn,Bob\nBob,Cy\nTotal,2\n", "line 4: the row with \"Total\""},
      {"g.csv", "from,to\n(id),(id)\n1,2\n3,4\n5,6\n7,8\n9,10\n", "line 2: the row with"},
      {"g.txt", "Table 1\n2 3\n3 4\n", "--no-header"},
  });
}

TEST(Csv, FindsTheColumnsOfTheEnds) {
  expect_graphs({
      {"g.csv", ",0,1\n0,1,2\n1,2,3\n", path},
      {"g.csv", ",left,right\n4,1,2\n9,2,3\n", path},
      {"g.csv", "Unnamed: 0,left,right\n0,1,2\n1,2,3\n", path},
      {"g.csv", "\"\",\"V1\",\"V2\"\n\"1\",1,2\n\"2\",2,3\n", path},
      {"g.txt", "\"from\" \"to\"\n\"1\" 1 2\n\"2\" 2 3\n", path},
      {"g.txt", "\tsource\ttarget\n0\t1\t2\n1\t2\t3\n", path},
      {"g.csv", "Id,Weight,Target,Source\n7,1,2,1\n8,1,3,2\n", path},
      {"g.csv", "start_time,end_time,src_id,dst_id\n5,6,1,2\n7,8,2,3\n", path},
      {"g.csv", "weight,left,right\n5,1,2\n6,2,3\n", path},
      {"g.csv", "# weight,source,target\n5,1,2\n6,2,3\n", path},
      {"g.csv", "0,a,b\n1,b,c\n2,c,b\n", abc},
      {"g.csv", "p,q,r\n9,1,2\n9,2,3\n", path, {.source = "q", .target = "R"}},
      {"g.txt", "9 1 2\n9 2 3\n", path, {.source = "2", .target = "3"}},
      {"g.csv", "0,1,5\n1,2,3\n2,3,4\n3,0,2\n", "0-1 0-3 1-2 2-3"},
  });
  expect_refusals({
      {"g.csv", "0,5,6\n1,6,7\n2,7,8\n3,8,5\n", "--source 2 --target 3"},
      {"g.txt", "Ward 1 Ward 2\nWard 2 Ward 3\n", "quote labels"},
      {"g.txt", "New York Rome\nRome Paris\nParis New York\n", "quote labels"},
      {"g.txt", "e 1 4\ne 2 5\ne 3 6\n", "--source 2 --target 3"},
      {"g.txt", "0 0 1\n1 0 2\n2 1 2\n3 2 3\n", "--source 2 --target 3"},
      {"g.txt", "(0, 1) 1.0\n(0, 2) 1.0\n(1, 2) 1.0\n", "a column of its own"},
      {"g.txt", "1-2 2-3 3-4 4-1\n", "one edge on each line"},
      {"g.txt", "1 pp 2\n2 pp 3\n", "--source"},
      {"g.txt", "This is not a graph\n", "prose"},
      {"g.txt", "1: 3 4\n2: 4 5\n", "--format adjlist"},
      {"g.csv", "0.5,1,2\n0.7,2,3\n", "--source 2 --target 3"},
      {"g.csv", "x,y\n0.5,1.5\n0.7,2.5\n0.1,0.2\n", "points"},
      {"g.txt", "a pp b\nb pp c\n", "--source"},
      {"g.txt", "0 1 2 3 4\n1 2 3\n2 3\n", "--format adjlist"},
      {"g.csv", "from,to\na,b\nLee, A,b\nb,c\n", "line 3: 3 fields"},
      {"g.csv", "p,q\n1,2\n", "there is no column \"z\"", {.source = "p", .target = "z"}},
  });
}

TEST(Csv, RefusesALineThatIsCutShort) {
  expect_refusals({
      {"g.txt", "1 2\n3\n4 5\n", "line 2: the line is cut short"},
      {"g.txt", "a b\nb c\nc", "line 3: the line is cut short"},
      {"g.csv", "source,target,weight\n1,2,1\n3,,1\n", "line 3: the line is cut short"},
      {"g.tsv", "1\t2\t1\n3\t\t1\n2\t3\t1\n", "line 2: the line is cut short"},
      {"g.csv", "source,target\na,b\nb,\"c", "line 3: a quote opens"},
  });
}

TEST(EdgeList, RefusesPairsOnOneLineAndTriples) {
  const std::string star = "<a> <knows> <b> .\n<a> <knows> <c> .\n";
  expect_refusals({{"g.txt", "1,2 2,3 3,4 4,5 5,1\n", "one edge on each line"},
                   {"g.txt", "1,2;2,3;3,1\n", "one edge on each line"},
                   {"g.txt", star, "--source 1 --target 3"}});
  expect_graphs({{"g.txt", star, "<a>-<b> <a>-<c>", {.source = "1", .target = "3"}}});
}

TEST(EdgeList, IsNotMadeOfAPrintout) {
  const std::string omitted = "a b 1\n  c 2\nb c 1\n";
  expect_refusals({
      {"g.txt", "   source target\n0 1 2\n1 2 3\n.. ... ...\n98 7 8\n99 8 9\n", "line 4: these dots stand for rows"},
      {"g.txt", omitted, "line 2: the indented lines lack their first field"},
      {"g.txt", "[1] 1--2 1--5\n[3] 2--3 3--4\n", "write_graph"},
      {"g.txt", "edge(1,2).\nedge(2,3).\nedge(3,1).\n", "opens a bracket"},
  });
  expect_graphs({
      {"g.txt", omitted, "2-c a-b b-c", {.format = "edgelist"}},
      {"g.txt", "... ...\n... a\n", "...-a"},
      {"g.txt", "1. 5 - 6\n2. 6 - 7\n", "5-6 6-7"},
      {"g.txt", "1) a -> b\n2) b -> c\n", abc},
      {"g.txt", "1 2 - 7\n2 3 - 7\n", path},
  });
}

TEST(Csv, TellsOtherShapesOfTableFromEdges) {
  const std::string wide = "name,friend1,friend2\na,b,c\nb,a,d\nc,a,d\nd,b,c\n";
  const std::string transposed = ",0,1,2,3\nfrom,1,2,3,4\nto,2,3,4,5\nweight,7,7,9,9\n";
  expect_refusals({
      {"g.csv", wide, "--format adjlist --header"},
      {"g.csv", "id,nb1,nb2,nb3\n1,2,3,4\n2,1,3,4\n3,1,2,4\n4,1,2,3\n", "--format adjlist --header"},
      {"g.csv", transposed, "transpose the table"},
  });
  expect_graphs({
      {"g.csv", wide, "a-b a-c b-d c-d", {.format = "adjlist", .header = true}},
      {"g.csv", wide, "a-d b-c", {.source = "2", .target = "3"}},
      {"g.csv", "id,friend1,friend2\n1,1,2\n2,2,3\n", path},
      {"g.csv", "u,v,connected\n1,2,True\n1,3,False\n1,4,False\n2,3,True\n2,4,False\n3,4,True\n", "1-2 2-3 3-4"},
      {"g.csv", "node,neighbours\n1,\"[7, 8]\"\n2,[8]\n", "1-7 1-8 2-8"},
  });
}

TEST(AdjacencyMatrix, IsToldFromAListOfEdges) {
  expect_graphs({
      {"g.txt", "0 1 0\n1 0 1\n0 1 0\n", "0-1 1-2"},
      {"g.txt", "0 1 0 0\n0 0 1 0\n0 0 0 0\n0 0 0 0\n", "0-1 1-2 3"},
      {"g.txt", "3\n0 1 0\n1 0 1\n0 1 0\n", "0-1 1-2"},
      {"g.csv", "0;2,5;0\n2,5;0;7\n0;7;0\n", "0-1 1-2"},
      {"g.csv", ",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n", abc},
      {"g.csv", "Title,,,\n,,,\nname,c,a,b\na,,,1\nb,1,1,\nc,,,1\n", abc},
      {"g.csv", ",0,1,2\n0,False,True,False\n1,True,False,True\n2,False,True,False\n", "0-1 1-2"},
      {"g.csv", "a,b,c\n0,1,0\n1,0,1\n0,1,0\n", abc},
      {"g.csv", "0,1,2\n0,1,0\n1,0,1\n0,1,0\n", "0-1 1-2"},
      {"g.csv", "a,0,1,0\nb,1,0,1\nc,0,1,0\n", abc},
      {"g.txt", "a b c\na 0 1 0\nb 1 0 1\nc 0 1 0\n", abc},
      {"g.csv", ",a,b\na,0,1\nb,1,0\n", "a-b"},
      {"g.txt", "1 2 1\n2 3 1\n3 1 1\n", "1-2 1-3 2-3"},
      {"g.txt", "0 1 1\n1 2 1\n2 0 1\n", "0-1 0-2 1-2"},
      {"g.txt", "0 1 0.5\n1 2 0.5\n2 0 0.5\n", "0-1 0-2 1-2"},
      {"g.txt", "0 1\n1 2\n", "0-1 1-2"},
      {"g.txt", "0 0\n0 0\n", "0 1", {.format = "matrix"}},
      {"g.txt", "0 1 0\n1 0 1\n0 1 0\n", "0-1", {.format = "edgelist"}},
      {"g.txt", "1 2 3 4 5 6\n2 3 4 5 6 1\n", "1-2 1-6 2-3 3-4 4-5 5-6"},
      {"g.adjlist", "# lists\na b c\nb c\nc\nd\n", "a-b a-c b-c d"},
  });
  expect_refusals({
      {"g.txt", "0 1 0 1\n1 0 1 0\n0 1 0 1\n", "not square"},
      {"g.txt", "0 1 0 1\n1 0 1 0\n0 1 0 1\n1 0 1\n", "line 4"},
      {"g.csv", "x,1,0,1\n1,0,1,0\n0,1,0,1\n1,0,1,0\n", "not all numbers"},
      {"g.csv", ",x,y,z\na,0,1,0\nb,1,0,1\n", "not square"},
      {"g.txt", "0 1 5\n2 0 7\n1 2 0\n", "--format matrix or --format edgelist"},
  });
}

TEST(AdjacencyMatrix, WithMarginsOrStrayCellsIsNotAnotherGraph) {
  const std::string margins = ",a,b,c,All\na,0,1,0,1\nb,1,0,1,2\nc,0,1,0,1\nAll,1,2,1,4\n";
  expect_refusals({
      {"g.csv", margins, "sums up the others"},
      {"g.csv", ",a,b,c,Total\na,0,1,0,1\nb,1,0,1,2\nc,0,1,0,1\nTotal,1,2,1,\n", "sums up the others"},
      {"g.csv", ",a,b,c,degree\na,0,1,0,1\nb,1,0,1,2\nc,0,1,0,1\ndegree,1,2,1,\n", "sums up the others"},
      {"g.txt", "0 1 0 1\n1 0 1 2\n0 1 0 1\n1 2 1 4\n", "sums up the others"},
      {"g.csv", ",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\nTotal,1,2,1\n", "not square"},
      {"g.csv", "name,a,b,c,Total\na,0,1,0,1\nb,1,0,1,2\nc,0,1,0,1\n", "not square"},
      {"g.csv", ",a,b,c\na,self,1,0\nb,1,0,1\nc,0,1,0\n", "it holds \"self\""},
      {"g.csv", ",a,b,c\na,no,yes,no\nb,yes,no,yes\nc,no,yes,no\n", "it holds \"no\""},
      {"g.csv", ",group,a,b,c\na,x,0,1,0\nb,y,1,0,1\nc,x,0,1,0\n", "it holds \"x\""},
      {"g.csv", ",name,a,b,c\n0,a,0,1,0\n1,b,1,0,1\n2,c,0,1,0\n", "it holds \"a\""},
  });
  expect_graphs({
      {"g.csv", margins, "All-a All-b All-c a-b b-c", {.format = "matrix"}},
      {"g.csv", ",a,b,c,all\na,0,1,0,1\nb,1,0,1,0\nc,0,1,0,0\nall,1,0,0,0\n", "a-all a-b b-c"},
      {"g.csv", ",0,1,2\n0,5,6,0.5\n1,6,7,0.5\n2,7,8,0.5\n3,8,5,0.5\n", "5-6 5-8 6-7 7-8"},
  });
  const ScratchFolder folder;
  const auto two_sides = folder.write("g.csv", ",x,y\na,0,1\nb,1,1\nc,1,0\nTotal,2,2\n");
  EXPECT_EQ(read_graph(two_sides, {.format = "matrix", .bipartite = true}).warnings.size(), 1);
}

TEST(Account, WarnsOfADoubtThatTheRulesSettle) {
  const ScratchFolder folder;
  for (const auto& [text, doubt] : {std::pair("5 9\n1 2\n2 3\n3 4\n", "cut short of its 9 edges"),
                                    {"% sym unweighted\n% 9 5 5\n1 2\n", "promises 9 edges"},
                                    {"9 2\n1 2\n2 3\n", "not as sizes"},
                                    {"0,1\n1,2\n", "pandas"},
                                    {"0 5 6\n1 6 7\n2 7 8\n3 8 9\n4 9 5\n", "--format adjlist"},
                                    {"0 3 4 5\n1 3 4 5\n2 3 4 5\n", "--format adjlist"},
                                    {"1 2 3\n1 4 5\n2 3 4\n3 1 2\n3 1 5\n4 2 3\n5 1 2\n5 3 4\n", "a time"},
                                    {"from,to,linked\na,b,yes\nb,c,no\n", "whatever \"linked\" says"},
                                    {"who whom\nAnn Bob\n", "--header"},
                                    {"Ann Bob\nBob ann\n", "two vertices"},
                                    {"Ann Bob\nBob \uFF21nn\n", "two vertices"},
                                    {"id,colour\n1,red\n2,red\n3,tan\n4,red\n5,tan\n", "table of vertices"}}) {
    const std::vector<std::string> warnings = read_graph(folder.write("g.txt", text), {}).warnings;
    ASSERT_EQ(warnings.size(), 1) << text;
    EXPECT_NE(warnings[0].find(doubt), std::string::npos) << warnings[0];
  }
  EXPECT_TRUE(read_graph(folder.write("g.txt", "a b\nb A\n"), {}).warnings.empty());
}

TEST(Weights, StayWithTheirEntriesAndLines) {
  const ScratchFolder folder;
  const InputGraph graph =
      read_graph(folder.write("g.csv", "from,to,score\na,b,0\n\nb,a,-2.5\n"), {.keeps_entries = true});
  const ListedEdges& input = *graph.entries;
  EXPECT_EQ(input.edges, (std::vector<Edge>{{0, 1}, {1, 0}}));
  EXPECT_EQ(input.weights, (std::vector{0.0, -2.5}));
  EXPECT_EQ(input.weight_name, "score");
  EXPECT_EQ(input.place_of(1), "line 4");
  EXPECT_TRUE(graph.warnings.empty());
}

TEST(NumberTable, IsFoundAmongTitlesAndNames) {
  const ScratchFolder folder;
  for (const char* text :
       {"1.5 2\n3 4\n5 6\n", "Title\n\nx,y\n1.5,2\n3,4\n5,6\n", ",0,1\n0,1.5,2\n1,3,4\n2,5,6\n",
        "x y\na 1.5 2\nb 3 4\nc 5 6\n", "day;x;y\n2020-01-01;1,5;2\n2020-01-02;3;4\n2020-01-03;5;6\n",
        "x,kind,y\n1.5,p,2\n3,q,4\n5,q,6\n", "[[1.5, 2], [3, 4], [5, 6]]", R"({"x": [1.5, 3, 5], "y": [2, 4, 6]})"}) {
    const NumberTable table = read_number_table(folder.write("t", text), {});
    EXPECT_EQ(table.values, (std::vector{1.5, 2.0, 3.0, 4.0, 5.0, 6.0})) << text;
    EXPECT_EQ(table.row_count(), 3) << text;
  }
  EXPECT_EQ(read_number_table(folder.write("t", ",x,y\na,1,2\nb,3,4\n"), {}).place_of(1, 1), "line 3, column 3");
  for (const char* text : {"1,2\n3,4\n5,six\n7,8\n", "x,y\none,2\n3,4\n5,6\n7,8\n", "one,2.5\n3,4\n5,6\n7,8\n"})
    EXPECT_THROW(read_number_table(folder.write("t", text), {}), Error) << text;
}

TEST(Account, SaysWhatWasDropped) {
  const ScratchFolder folder;
  const auto file = folder.write("g.csv", "Title\n,source,target,weight\n0,1,2,5\n1,2,1,5\n2,2,2,5\n");
  EXPECT_EQ(read_graph(file, {}).how_read,
            "CSV, 2 vertices, 1 edge; dropped 1 title line, the header (\"source\", ...), an index column, 1 loop, "
            "1 repeated or reversed edge, weights; edges are columns \"source\" and \"target\"");
}

}  // namespace
}  // namespace dhom::detail::testing
