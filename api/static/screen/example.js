// A small list to try Screen with. Its last rows show a warning and an error.

const LINES = [
  "name,smiles,T (°C),P (bar)",
  "ethanol,CCO,25,1",
  "toluene,Cc1ccccc1,80,200",
  "ethyl acetate,CCOC(C)=O,20,1",
  "monoethanolamine,NCCO,40,1",
  "acetonitrile,CC#N,25,1",
  "sodium,[Na],400,1",
  "butane,CCCC,25,1",
  "a ring left open,C1CCCC,25,1",
];

export const exampleFile = () => new File([LINES.join("\n")], "example.csv");
